//! Reads fields back from the solver's frames.

use serde::Deserialize;
use std::fs;
use std::path::Path;
use tdp_base::{Context, Result};
use vtkio::model::{ByteOrder, IOBuffer};
use vtkio::xml::{Compressor, EncodingInfo, Piece, ScalarType};

/// What follows it is not text, so no reader of XML takes it, and vtkio's neither.
const RAW: &[u8] = b"<AppendedData encoding=\"raw\">\n_";

/// vtkio's own `VTKFile` keeps its pieces private.
#[derive(Deserialize)]
struct Frame {
    #[serde(rename = "@byte_order")]
    byte_order: ByteOrder,
    #[serde(rename = "@header_type")]
    header_type: Option<ScalarType>,
    #[serde(rename = "@compressor", default)]
    compressor: Compressor,
    #[serde(rename = "UnstructuredGrid")]
    grid: Grid,
}

#[derive(Deserialize)]
struct Grid {
    #[serde(rename = "Piece")]
    piece: Piece,
}

/// The increment of the first frame from this one on, and its cells' array of this name.
pub fn array(run: &Path, from: usize, name: &str) -> Result<(usize, Vec<f64>)> {
    let number = |entry: fs::DirEntry| entry.path().file_stem()?.to_str()?.parse::<usize>().ok();
    let frames = fs::read_dir(run.join("fields"))?.flatten().filter_map(number);
    let increment = frames.filter(|&frame| frame >= from).min().context("there is no frame")?;
    let path = run.join(format!("fields/{increment:07}.vtu"));
    let values = cell_array(&fs::read(&path)?, name);
    Ok((increment, values.with_context(|| format!("{} is damaged", path.display()))?))
}

/// The same for each element's von Mises stress.
pub fn von_mises(run: &Path, from: usize) -> Result<(usize, Vec<f64>)> {
    let (increment, stress) = array(run, from, "stress")?;
    let mises = |s: &[f64]| {
        let direct: f64 = (0..3).map(|i| (s[i] - s[(i + 1) % 3]).powi(2)).sum();
        (0.5 * direct + 3.0 * s[3..].iter().map(|shear| shear * shear).sum::<f64>()).sqrt()
    };
    Ok((increment, stress.chunks_exact(6).map(mises).collect()))
}

/// Its values are appended raw, or, in a frame of the first release, written in place.
fn cell_array(file: &[u8], name: &str) -> Option<Vec<f64>> {
    let (xml, raw) = match file.windows(RAW.len()).position(|bytes| bytes == RAW) {
        Some(at) => ([&file[..at], b"</VTKFile>"].concat(), &file[at + RAW.len()..]),
        None => (file.to_vec(), &[][..]),
    };
    let Frame { byte_order, header_type, compressor, grid: Grid { piece } } =
        quick_xml::de::from_reader(xml.as_slice()).ok()?;
    let header_type = header_type.unwrap_or(ScalarType::UInt32);
    let cells = piece.number_of_cells as usize;
    let array = piece.cell_data.data_array.into_iter().find(|array| array.name == name)?;
    let values = if let Some(offset) = array.offset {
        let size = cells * array.num_comp as usize * array.scalar_type.size();
        let bytes = raw.get(offset as usize + header_type.size()..)?.get(..size)?;
        IOBuffer::from_bytes(bytes, array.scalar_type.into(), byte_order).ok()?
    } else {
        let encoding = EncodingInfo { byte_order, header_type, compressor, compression_level: 0 };
        array.into_io_buffer(cells, None, encoding).ok()?
    };
    values.cast_into()
}
