//! Fields for ParaView.

use crate::files;
use crate::mesh::Shape;
use crate::results::History;
use crate::text::{exact, round};
use anyhow::Result;
use std::path::Path;

fn array(kind: &str, name: &str, width: usize, values: impl Iterator<Item = String>) -> String {
    let values = values.collect::<Vec<_>>().join(" ");
    format!(
        "<DataArray type=\"{kind}\" Name=\"{name}\" NumberOfComponents=\"{width}\" format=\"ascii\">\n{values}\n</DataArray>\n"
    )
}

/// Writes `fields.pvd`, with p and Δp after each of the `chosen` events and at the end.
pub fn write(folder: &Path, history: &History, chosen: &[usize]) -> Result<()> {
    let mesh = &history.mesh;
    let (mut corners, mut offsets, mut types) = (Vec::new(), Vec::new(), Vec::new());
    for element in &mesh.elements {
        let (code, order): (u8, &[usize]) = match element.kind.shape {
            Shape::Line => (3, &[0, 1]),
            Shape::Triangle => (5, &[0, 1, 2]),
            Shape::Quadrilateral => (9, &[0, 1, 2, 3]),
            Shape::Tetrahedron => (10, &[0, 1, 2, 3]),
            Shape::Wedge => (13, &[0, 2, 1, 3, 5, 4]),
            Shape::Brick => (12, &[0, 1, 2, 3, 4, 5, 6, 7]),
        };
        corners.extend(order.iter().map(|&corner| element.nodes[corner]));
        offsets.push(corners.len());
        types.push(code);
    }
    let geometry = format!(
        "<Points>\n{}</Points>\n<Cells>\n{}{}{}</Cells>",
        array("Float32", "position", 3, mesh.points.iter().flatten().map(|&x| exact(round(x, 7)))),
        array("Int32", "connectivity", 1, corners.iter().map(usize::to_string)),
        array("Int32", "offsets", 1, offsets.iter().map(usize::to_string)),
        array("UInt8", "types", 1, types.iter().map(u8::to_string)),
    );

    files::create_folder(&folder.join("fields"))?;
    let mut increments: Vec<usize> = chosen
        .iter()
        .map(|&event| history.events[event].increment)
        .chain([history.last_increment])
        .collect();
    increments.dedup();
    let mut index = String::new();
    for increment in increments {
        let up_to = |increment| history.events.partition_point(|event| event.increment < increment);
        let field = |name, from| {
            let values = history.field(&history.events[from..up_to(increment + 1)]);
            array("Float32", name, 1, values.into_iter().map(|value| exact(round(value, 6))))
        };
        let name = format!("fields/{increment:07}.vtu");
        let frame = format!(
            "<VTKFile type=\"UnstructuredGrid\" version=\"0.1\"><UnstructuredGrid>\n\
             <Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n{geometry}\n\
             <CellData Scalars=\"p\">\n{}{}</CellData>\n</Piece></UnstructuredGrid></VTKFile>\n",
            mesh.points.len(),
            mesh.elements.len(),
            field("p", 0),
            field("dp", up_to(increment)),
        );
        files::write(&folder.join(&name), frame)?;
        index += &format!("<DataSet timestep=\"{increment}\" file=\"{name}\"/>\n");
    }
    files::write(
        &folder.join("fields.pvd"),
        format!(
            "<VTKFile type=\"Collection\" version=\"0.1\"><Collection>\n{index}</Collection></VTKFile>\n"
        ),
    )
}
