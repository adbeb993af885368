//! Finds a deck's test in the elastic response that the solver has written.

use super::problem::Problem;
use super::protocol::Weights;
use tdp::nalgebra::Matrix3;
use tdp_base::{Result, bail, ensure};
use tdp_specimen::detection::loading::{self, LoadCell, Material, Model, Response, Test};
use tdp_specimen::detection::{Body, Overrides, Setup};
use tdp_specimen::mesh::{Mesh, Point};

/// With the weights of the gauge and of the load cell, unless there is no curve.
pub fn detect(
    problem: &Problem,
    oriented: &Mesh,
    bytes: &[u8],
    flags: &Overrides,
) -> Result<(Setup, Option<Weights>)> {
    let touched = problem.touched_nodes(oriented);
    let response = read(oriented, bytes, &touched)?;
    let law = problem.law.with(&problem.constants)?;
    let frame =
        |i: usize| problem.angles.get(i).map_or(Matrix3::identity(), |&own| tdp::bunge_axes(own));
    let materials = (0..oriented.elements.len()).map(|i| Material::of(&law, &frame(i))).collect();
    let model = Model { body: Body::solid(oriented), materials, elastic: true };
    let (test, setup) = loading::identify(&model, &[response], flags)?;
    let Some(Test { layout, load_cell }) = test else { return Ok((setup, None)) };
    let LoadCell::Nodes(nodes, factor) = load_cell else {
        bail!("the force through the gauge does not show at its ends");
    };
    let ends = nodes.into_iter().filter(|&node| touched[node]);
    let load_cell: Vec<_> = ends.map(|node| (node, factor / layout.section)).collect();
    let axis = <[f64; 3]>::from(layout.frame.axis);
    Ok((setup, Some(Weights { axis, gauge: layout.gauge.weights, load_cell })))
}

/// Six numbers for each node, and then seven for each element.
fn read(mesh: &Mesh, bytes: &[u8], touched: &[bool]) -> Result<Response> {
    let values: Vec<f64> = bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect();
    let at_nodes = 6 * mesh.points.len();
    ensure!(
        values.len() == at_nodes + 7 * mesh.elements.len(),
        "the elastic response is cut short"
    );
    let (nodes, elements) = values.split_at(at_nodes);
    let vectors =
        |at: usize| nodes.chunks(6).map(move |row| Point::from_column_slice(&row[at..at + 3]));
    let stress =
        |s: &[f64]| (Matrix3::new(s[0], s[3], s[4], s[3], s[1], s[5], s[4], s[5], s[2]), s[6]);
    Ok(Response {
        step: 1,
        displacements: vectors(0).collect(),
        forces: vectors(3).zip(touched).map(|(force, &on)| force * f64::from(on)).collect(),
        stresses: elements.chunks(7).map(stress).collect(),
    })
}
