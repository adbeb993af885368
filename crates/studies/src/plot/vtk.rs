//! Fields for ParaView.

use super::poles;
use tdp_base::{Result, error};
use tdp_runs::results::History;
use tdp_runs::results::crystal::Crystals;
use tdp_specimen::mesh::{Mesh, Shape};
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

/// The slips are known only at the end, but ParaView needs each array in every frame.
fn of_crystals(history: &History, crystals: &Crystals, is_last: bool) -> Vec<Attribute> {
    let (grains, elements) = (&crystals.grains, 0..history.mesh.elements.len());
    let array = |name: &str, width: usize, of: &dyn Fn(usize, usize) -> Option<f64>| {
        let value = |i: usize| of(i / width, i % width).unwrap_or(f64::NAN) as f32;
        Attribute::generic(name, width as u32)
            .with_data(Vec::from_iter((0..width * elements.len()).map(value)))
    };
    let colour =
        |i| grains.of(i).map_or([222; 3], |grain| poles::colour(grain.pole(&history.frame.axis)));
    let slips = crystals.slips.as_ref().filter(|_| is_last);
    let angles = Vec::from_iter(grains.all.iter().map(|grain| tdp::bunge_angles(&grain.axes)));
    vec![
        array("grain", 1, &|i, _| Some(grains.of_element[i]? as f64 + 1.0)),
        array("angles", 3, &|i, k| Some(angles[grains.of_element[i]?][k])),
        Attribute::generic("ipf", 3).with_data(Vec::from_iter(elements.clone().flat_map(colour))),
        array("slip", crystals.most_systems(), &|i, s| slips?[i].get(s).copied()),
        array("system", 1, &|i, _| {
            slips.map(|_| crystals.chief_system(i).map_or(0.0, |s| s as f64 + 1.0))
        }),
    ]
}

/// p after an increment, and its Δp, in the model's own axes.
pub fn frame(history: &History, increment: usize) -> Result<Vec<u8>> {
    let up_to = |increment| history.events.partition_point(|event| event.increment < increment);
    let field = |name: &str, from| {
        let values = history.field(&history.events[from..up_to(increment + 1)]);
        Attribute::scalars(name, 1)
            .with_data(values.iter().map(|&value| value as f32).collect::<Vec<_>>())
    };
    let mut cell = vec![field("p", 0), field("dp", up_to(increment))];
    if let Some(crystals) = &history.crystals {
        cell.extend(of_crystals(history, crystals, increment == history.last_increment));
    }
    let piece = UnstructuredGridPiece {
        points: history.mesh.points.iter().flatten().copied().collect::<Vec<f64>>().into(),
        cells: cells(&history.mesh),
        data: Attributes { point: Vec::new(), cell },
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
        .map_err(|error| error!("cannot make {}: {error}", frame_name(increment)))?;
    Ok(bytes)
}
