//! Seeded grains: each element belongs to the seed that is nearest its centre.

use super::grains::Axes;
use crate::mesh::{Mesh, Point};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};
use tdp::bunge_axes;
use tdp_base::{Result, ensure};

/// Of grains times elements, which takes some ten seconds.
const MOST_WORK: f64 = 5e9;
const MOST_TRIES: usize = 10_000;

/// Each element's axes. The seeds are uniform in the body and the orientations uniform in space,
/// and neither depends on the mesh but at its boundary.
pub fn orientations(mesh: &Mesh, count: usize, seed: u64) -> Result<Vec<Axes>> {
    let elements = mesh.elements.len();
    ensure!(
        count <= elements,
        "{count} grains need a finer mesh than this one of {elements} elements"
    );
    ensure!(
        count as f64 * elements as f64 <= MOST_WORK,
        "{count} grains in {elements} elements are too many; make the mesh with Neper, and give it as --mesh"
    );
    let mut generator = SplitMix64::seed_from_u64(seed);
    let mut unit = || (generator.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
    let (boxes, [low, high]) = (boxes(mesh), mesh.bounds());
    let is_inside = |point: &Point| {
        let near = mesh
            .elements
            .iter()
            .zip(&boxes)
            .filter(|(_, [low, high])| low <= point && point <= high);
        near.flat_map(|(element, _)| mesh.tetrahedra(element)).any(|own| {
            let local = own.edges().lu().solve(&(point - own.corners[0]));
            local.is_some_and(|local| local.min() >= 0.0 && local.sum() <= 1.0)
        })
    };
    let mut grains = Vec::new();
    for _ in 0..count {
        let angles = [360.0 * unit(), (2.0 * unit() - 1.0).acos().to_degrees(), 360.0 * unit()];
        let in_box = |_| low + (high - low).component_mul(&Point::from_fn(|_, _| unit()));
        let place = (0..MOST_TRIES).map(in_box).find(is_inside);
        ensure!(
            place.is_some(),
            "the mesh fills too little of its box for grains to be seeded in it"
        );
        grains.extend(place.map(|place| (place, bunge_axes(angles))));
    }
    let nearest = |centre: Point| {
        let apart = grains.iter().map(|(place, axes)| ((place - centre).norm_squared(), axes));
        apart.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Axes::identity(), |found| *found.1)
    };
    Ok(mesh.elements.iter().map(|element| nearest(mesh.centre(element))).collect())
}

fn boxes(mesh: &Mesh) -> Vec<[Point; 2]> {
    let widen = |[low, high]: [Point; 2], &node: &usize| {
        [low.inf(&mesh.points[node]), high.sup(&mesh.points[node])]
    };
    let first = |nodes: &[usize]| [mesh.points[nodes[0]]; 2];
    mesh.elements
        .iter()
        .map(|element| element.nodes.iter().fold(first(&element.nodes), widen))
        .collect()
}
