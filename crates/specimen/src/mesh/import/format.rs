//! Tells a mesh's format by its content, since `.msh` alone stands for at least three.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use tdp_base::files::Lines;
use tdp_base::{Context, Error, Result, ensure, error};

pub enum Format {
    Gmsh,
    /// That of Abaqus and CalculiX.
    Keywords,
}

/// A format that is not read.
struct Other {
    name: &'static str,
    remedy: &'static str,
    /// How the file starts if it is binary; otherwise how a line of it starts, in capitals.
    marks: &'static [&'static [u8]],
}

const CONVERT: &str = "convert it with `gmsh FILE -save -o mesh.msh`";
const MESHIO: &str = "convert it with `meshio convert FILE mesh.inp`";
const MESH_IT: &str = "mesh it first, as with `gmsh -3 FILE -o mesh.msh`";
const EXPORT: &str = "export the mesh from its program as an Abaqus .inp file";
const LOOK_FOR_MARKS_UP_TO_LINE: usize = 1000;

const fn other(name: &'static str, remedy: &'static str, marks: &'static [&[u8]]) -> Other {
    Other { name, remedy, marks }
}

#[rustfmt::skip]
static BINARY: &[Other] = &[
    other("an HDF5 file, such as Salome's MED", "convert it with `gmsh FILE -save -o mesh.msh` or `meshio convert FILE mesh.inp`", &[b"\x89HDF"]),
    other("an Exodus mesh", MESHIO, &[b"CDF\x01", b"CDF\x02", b"CDF\x05"]),
    other("compressed", "unpack it first", &[b"\x1f\x8b", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf"]),
    other("a ZIP archive, such as a FreeCAD document", "unpack it, or export the mesh from its program as an Abaqus .inp file", &[b"PK\x03\x04"]),
    other("a program's own document", EXPORT, &[b"\xd0\xcf\x11\xe0"]),
];

static STL: Other =
    other("an STL surface", "fill it with solid elements in a mesher first", &[b"FACET NORMAL"]);

/// It has `*NODE` too.
static DYNA: Other = other("an LS-DYNA deck", EXPORT, &[]);

#[rustfmt::skip]
static TEXT: &[&Other] = &[
    &STL,
    &other("a Gmsh mesh in the format MSH 1", CONVERT, &[b"$NOD\n"]),
    &other("an I-DEAS universal (UNV) mesh", CONVERT, &[b"2411\n", b"2412\n", b"2420\n"]),
    &other("a Nastran deck", CONVERT, &[b"BEGIN BULK", b"CEND\n", b"GRID ", b"GRID,", b"GRID*"]),
    &other("a VTK file", CONVERT, &[b"# VTK DATAFILE"]),
    &other("a VTK XML (VTU) file", MESHIO, &[b"<VTKFILE"]),
    &other("an XDMF or DOLFIN mesh", MESHIO, &[b"<XDMF", b"<DOLFIN"]),
    &other("a Medit mesh", CONVERT, &[b"MESHVERSIONFORMATTED"]),
    &other("a Netgen mesh", MESHIO, &[b"MESH3D\n"]),
    &other("a Fluent mesh", EXPORT, &[b"(0 \"", b"(1 \"", b"(2 3)", b"(10 (0"]),
    &other("a Gambit mesh", EXPORT, &[b"** GAMBIT"]),
    &other("an Ansys archive", EXPORT, &[b"/PREP7", b"NBLOCK,"]),
    &other("a STEP geometry", MESH_IT, &[b"ISO-10303-21"]),
    &other("an OpenCASCADE (BREP) geometry", MESH_IT, &[b"DBREP_DRAWABLESHAPE", b"CASCADE TOPOLOGY"]),
    &other("a Gmsh script (.geo)", MESH_IT, &[b"SETFACTORY", b"POINT(", b"POINT (", b"BOX(", b"CYLINDER(", b"MERGE \""]),
    &other("a Neper tessellation", "mesh it first, with `neper -M FILE`", &[b"***TESS", b"***TESR"]),
    &other("a CalculiX result (.frd)", "give the deck that made it, or write its mesh with `send all abq` in cgx", &[b"1C\n", b"1UUSER", b"1UDATE", b"2C  "]),
    &other("a cgx script", "mesh it in cgx, and write the mesh with `send all abq`", &[b"PNT ", b"GBOD "]),
];

impl Other {
    fn starts(&self, bytes: &[u8]) -> bool {
        self.marks.iter().any(|mark| bytes.starts_with(mark))
    }

    fn refusal(&self, path: &Path) -> Error {
        let name = path.display().to_string();
        error!("{name} seems to be {}; {}", self.name, self.remedy.replace("FILE", &name))
    }
}

pub fn of(path: &Path) -> Result<Format> {
    refuse_known_binary(path)?;
    let (mut lines, mut line, mut suspect) = (Lines::open(path)?, String::new(), None);
    // A title may look like any mark, so a mark counts only if neither of our formats follows.
    // What cannot be read as text ends the search.
    while lines.read(&mut line).unwrap_or(false) {
        let line = line.trim();
        if line == "$MeshFormat" {
            return Ok(Format::Gmsh);
        }
        if let Some(keyword) = line.strip_prefix('*').and_then(|rest| rest.split(',').next()) {
            match keyword.trim().to_uppercase().as_str() {
                "NODE" | "ELEMENT" | "INCLUDE" | "HEADING" | "PART" => return Ok(Format::Keywords),
                keyword if keyword.starts_with("KEYWORD") => return Err(DYNA.refusal(path)),
                _ => {}
            }
        }
        if suspect.is_none() && lines.number <= LOOK_FOR_MARKS_UP_TO_LINE {
            let untagged = line.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
            let line = untagged.map_or(line, |(_, rest)| rest).to_uppercase() + "\n";
            suspect = TEXT.iter().find(|other| other.starts(line.as_bytes()));
        }
    }
    Err(suspect.map_or_else(|| unknown(path), |other| other.refusal(path)))
}

fn unknown(path: &Path) -> Error {
    error!(
        "{} is no mesh that tdp reads: a Gmsh mesh starts with $MeshFormat, and one for Abaqus or \
         CalculiX has *NODE and *ELEMENT",
        path.display()
    )
}

fn refuse_known_binary(path: &Path) -> Result<()> {
    let name = path.display();
    let about = fs::metadata(path).with_context(|| format!("cannot open {name}"))?;
    ensure!(!about.is_dir(), "{name} is a folder; a file is needed");
    // The start is read more than once.
    ensure!(about.is_file(), "{name} is a pipe or a device; save the mesh to a file");
    ensure!(about.len() > 0, "{name} is empty");
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(84).read_to_end(&mut start))
        .with_context(|| format!("cannot read {name}"))?;
    // A binary STL has no mark, but 50 bytes for each triangle that it counts.
    let triangles = start.get(80..).and_then(|count| count.try_into().ok()).map(u32::from_le_bytes);
    let is_stl = triangles.is_some_and(|count| about.len() == 84 + 50 * u64::from(count));
    let found = BINARY.iter().find(|other| other.starts(&start)).or(is_stl.then_some(&STL));
    found.map_or(Ok(()), |other| Err(other.refusal(path)))
}
