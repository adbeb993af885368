//! Where to hold a mesh that has no loads yet: at the flat faces at its two ends.

use super::body::{Body, Facet};
use super::frame::{self, Frame};
use crate::mesh::{Mesh, Point};

/// An end face may slope by this, in radians, and stand back by this share of the length.
const SLOPE: f64 = 0.09;
const DEPTH: f64 = 0.01;

pub struct Grips {
    /// The nodes at the least coordinate along the axis, and those at the greatest.
    pub held: Vec<usize>,
    pub pulled: Vec<usize>,
    /// The pulled faces: each one's element, and its number there.
    pub faces: Vec<(usize, usize)>,
    /// The axes in which the grips act.
    pub frame: Frame,
    /// Two held nodes, apart along that frame's second axis alone. Holding the first sideways, and
    /// the second in the third axis, stops the rigid motions and leaves the contraction free.
    pub pin: usize,
    pub guide: usize,
}

/// The facets at each end, if both have any.
pub fn ends<'a>(body: &'a Body, axis: &Point) -> Option<[Vec<&'a Facet>; 2]> {
    let [low, high] = body.extent(axis);
    let ends = [(low, -1.0), (high, 1.0)].map(|(end, sign)| {
        let is_near = |corner: &Point| (corner.dot(axis) - end).abs() <= DEPTH * (high - low);
        let faces_out = |facet: &&Facet| (facet.normal - sign * axis).norm() < SLOPE;
        let facets = body.facets.iter().filter(faces_out);
        facets.filter(|facet| facet.corners.iter().all(is_near)).collect::<Vec<_>>()
    });
    ends.iter().all(|facets| !facets.is_empty()).then_some(ends)
}

/// With those in the middle of their edges, in the order of their ids.
fn nodes(mesh: &Mesh, facets: &[&Facet]) -> Vec<usize> {
    let mut nodes = Vec::new();
    for Facet { face, .. } in facets {
        let element = &mesh.elements[face.element];
        let middles =
            element.kind.shape.edges().iter().zip(&element.nodes[element.corners().len()..]);
        let on_face =
            |ends: &[usize; 2]| ends.iter().all(|&i| face.corners.contains(&element.nodes[i]));
        nodes.extend(&face.corners);
        nodes.extend(middles.filter(|(ends, _)| on_face(ends)).map(|(_, middle)| middle));
    }
    nodes.sort_unstable_by_key(|&node: &usize| mesh.node_ids[node]);
    nodes.dedup();
    nodes
}

impl Grips {
    pub fn new(body: &Body, frame: &Frame) -> Option<Self> {
        let (mesh, facets) = (body.mesh, ends(body, &frame.axis)?);
        let [held, pulled] = facets.each_ref().map(|facets| nodes(mesh, facets));
        let faces = facets[1].iter().map(|facet| (facet.face.element, facet.face.number)).collect();

        // The model's own axes where they will do, so that a deck needs no *TRANSFORM.
        let own = frame::index(&frame.axis).map(|i| Point::ith(usize::from(i == 0), 1.0));
        let mut frame = Frame { across: own.unwrap_or(frame.across), ..*frame };
        let rotation = frame.rotation();
        let at = |node: usize| (rotation * mesh.points[node]).yz();
        let mut by_height = held.clone();
        by_height.sort_by(|&a, &b| at(a).y.total_cmp(&at(b).y));
        let extremes = |nodes: &[usize]| {
            let along = |sign: f64| {
                nodes.iter().copied().max_by(|&a, &b| (sign * at(a).x).total_cmp(&(sign * at(b).x)))
            };
            Some([along(-1.0)?, along(1.0)?])
        };
        let apart = |[a, b]: &[usize; 2]| at(*b).x - at(*a).x;
        let widest = extremes(&held)?;
        let level = (by_height.chunk_by(|&a, &b| at(b).y - at(a).y < 1e-8 * apart(&widest)))
            .filter_map(extremes)
            .filter(|pair| apart(pair) > 0.25 * apart(&widest))
            .max_by(|a, b| apart(a).total_cmp(&apart(b)));
        let [pin, guide] = level.unwrap_or(widest);
        if level.is_none() {
            let line = mesh.points[guide] - mesh.points[pin];
            frame.across = (line - frame.axis * line.dot(&frame.axis)).normalize();
        }
        Some(Self { held, pulled, faces, frame, pin, guide })
    }

    /// The model's freedom, from 0, for each of the frame's axes; `None` if they are turned.
    pub fn freedoms(frame: &Frame) -> Option<[usize; 3]> {
        let [axis, across] = [frame::index(&frame.axis)?, frame::index(&frame.across)?];
        Some([axis, across, 3 - axis - across])
    }
}
