//! Fields for ParaView.

use crate::mesh::{Mesh, Shape};
use crate::results::History;
use anyhow::{Result, anyhow};
use vtkio::model::{
    Attribute, Attributes, ByteOrder, CellType, Cells, UnstructuredGridPiece, Version,
    VertexNumbers, Vtk,
};
use vtkio::xml::Compressor;

pub const INDEX: &str = "fields.pvd";

pub fn frame_name(increment: usize) -> String {
    format!("fields/{increment:07}.vtu")
}

pub fn index(increments: &[usize]) -> String {
    let entry = |&increment: &usize| {
        format!("<DataSet timestep=\"{increment}\" file=\"{}\"/>\n", frame_name(increment))
    };
    let entries: String = increments.iter().map(entry).collect();
    format!(
        "<VTKFile type=\"Collection\" version=\"0.1\"><Collection>\n{entries}</Collection></VTKFile>\n"
    )
}

/// By their corners.
fn cells(mesh: &Mesh) -> Cells {
    let (mut connectivity, mut offsets, mut types) = (Vec::new(), Vec::new(), Vec::new());
    for element in &mesh.elements {
        let (kind, order): (_, &[usize]) = match element.kind.shape {
            Shape::Line => (CellType::Line, &[0, 1]),
            Shape::Triangle => (CellType::Triangle, &[0, 1, 2]),
            Shape::Quadrilateral => (CellType::Quad, &[0, 1, 2, 3]),
            Shape::Tetrahedron => (CellType::Tetra, &[0, 1, 2, 3]),
            Shape::Wedge => (CellType::Wedge, &[0, 2, 1, 3, 5, 4]),
            Shape::Brick => (CellType::Hexahedron, &[0, 1, 2, 3, 4, 5, 6, 7]),
        };
        connectivity.extend(order.iter().map(|&corner| element.nodes[corner] as u64));
        offsets.push(connectivity.len() as u64);
        types.push(kind);
    }
    Cells { cell_verts: VertexNumbers::XML { connectivity, offsets }, types }
}

/// p after an increment, and its Δp, in the model's own axes.
pub fn frame(history: &History, increment: usize) -> Result<Vec<u8>> {
    let up_to = |increment| history.events.partition_point(|event| event.increment < increment);
    let field = |name: &str, from| {
        let values = history.field(&history.events[from..up_to(increment + 1)]);
        Attribute::scalars(name, 1)
            .with_data(values.iter().map(|&value| value as f32).collect::<Vec<_>>())
    };
    let piece = UnstructuredGridPiece {
        points: history.mesh.points.iter().flatten().copied().collect::<Vec<f64>>().into(),
        cells: cells(&history.mesh),
        data: Attributes {
            point: Vec::new(),
            cell: vec![field("p", 0), field("dp", up_to(increment))],
        },
    };
    let vtk = Vtk {
        version: Version::new_xml(1, 0),
        title: String::new(),
        byte_order: ByteOrder::LittleEndian,
        data: piece.into(),
        file_path: None,
    };
    let mut bytes = Vec::new();
    (vtk.try_into_xml_format(Compressor::ZLib, 3).and_then(|file| file.write(&mut bytes)))
        .map_err(|error| anyhow!("cannot make {}: {error}", frame_name(increment)))?;
    Ok(bytes)
}
