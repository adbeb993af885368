//! A mesh with no loads yet, gripped for a pull along its length.

use super::body::Body;
use super::directions;
use super::frame;
use super::grips::{self, Grips};
use super::layout::Layout;
use super::overrides::Overrides;
use crate::mesh::{Mesh, Point, pieces};
use tdp_base::text::short;
use tdp_base::{Context, Result};

pub struct Specimen {
    pub layout: Layout,
    pub grips: Grips,
    /// The area of the pulled end.
    pub end_area: f64,
    /// The length, the width and the thickness.
    pub sizes: [f64; 3],
    /// Why it cannot carry a load as it is.
    pub loose: Option<String>,
    pub warnings: Vec<String>,
}

pub fn grip(mesh: &Mesh, overrides: &Overrides) -> Result<Specimen> {
    let body = Body::solid(mesh);
    let axis = match overrides.axis {
        Some(given) => directions::as_given(&body, &given.into()),
        None => {
            lengthwise(&body).context("the mesh has no two flat faces at opposite ends to grip")?
        }
    };
    let layout = Layout::new(&body, &axis, body.extent(&axis), overrides)?;
    let name = frame::name(&axis);
    let (ends, grips) = (grips::ends(&body, &axis).zip(Grips::new(&body, &layout.frame)))
        .with_context(|| format!("the mesh must have a flat face at each end along {name}"))?;
    let rotation = layout.frame.rotation();
    let sizes = [0, 1, 2].map(|i| body.size(&rotation.row(i).transpose()));
    let squat = (overrides.axis.is_none() && sizes[1].max(sizes[2]) > 1.1 * sizes[0]).then(|| {
        format!(
            "the mesh is pulled along {name}, since its longer direction has no flat ends to grip"
        )
    });
    let pieces = pieces::sizes(mesh);
    let loose = (pieces.len() > 1).then(|| {
        format!(
            "the mesh, {} in all, is {} loose pieces that share no node (the largest has {} of {} elements); merge their nodes, or tie them",
            sizes.map(short).join(" by "),
            pieces.len(),
            pieces[0],
            mesh.elements.len()
        )
    });
    let end_area = ends[1].iter().map(|facet| body.projected_area(facet, &axis)).sum();
    Ok(Specimen { layout, grips, end_area, sizes, loose, warnings: squat.into_iter().collect() })
}

/// The longest direction with flat ends.
pub fn lengthwise(body: &Body) -> Option<Point> {
    let marked = directions::marked(body).into_iter();
    let longest =
        directions::longest(body, marked.filter(|axis| grips::ends(body, axis).is_some()))?;
    Some(directions::sharpen(body, &longest))
}
