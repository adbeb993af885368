//! Meshes as preprocessors write them, seen in the `mesh.inp` that `tdp deck` makes of them.

use crate::support::*;
use std::collections::BTreeMap;
use std::process::Command;

type Point = [f64; 3];

/// A brick of 10 by 1 by 1.
const NODES: &str = "1,0,0,0\n2,10,0,0\n3,10,1,0\n4,0,1,0\n5,0,0,1\n6,10,0,1\n7,10,1,1\n8,0,1,1\n";
const BRICK: &str = "1,1,2,3,4,5,6,7,8\n";
const BAR: [Point; 2] = [[0.0; 3], [10.0, 1.0, 1.0]];

fn bar() -> String {
    format!("*NODE\n{NODES}*ELEMENT, TYPE=C3D8\n{BRICK}")
}

fn part(name: &str, body: &str) -> String {
    format!("*Part, name={name}\n{body}*End Part\n")
}

fn instance(part: &str, body: &str) -> String {
    format!("*Instance, name=I, part={part}\n{body}*End Instance\n")
}

fn assembly(body: &str) -> String {
    format!("*Assembly, name=A\n{body}*End Assembly\n")
}

/// The nodes and solids of a plain `.inp` file, and what was said when it was written.
#[derive(Default)]
struct Written {
    nodes: BTreeMap<usize, Point>,
    /// Type, id and nodes.
    solids: Vec<(String, usize, Vec<usize>)>,
    said: String,
}

impl Written {
    fn parse(text: &str) -> Self {
        let (mut mesh, mut card) = (Self::default(), String::new());
        for line in text.to_uppercase().replace(' ', "").replace(",\n", ",").lines() {
            let cells = || line.split(',').map(|cell| cell.parse::<f64>().unwrap());
            if line.starts_with('*') {
                card = line.to_owned();
            } else if card.starts_with("*NODE") {
                let values: Vec<f64> = cells().collect();
                let earlier = mesh.nodes.insert(values[0] as usize, [1, 2, 3].map(|i| values[i]));
                assert!(earlier.is_none(), "{line}");
            } else if let Some(rest) = card.strip_prefix("*ELEMENT,TYPE=C3D") {
                let ids: Vec<usize> = cells().map(|id| id as usize).collect();
                let name = format!("C3D{}", rest.split(',').next().unwrap());
                mesh.solids.push((name, ids[0], ids[1..].to_vec()));
            }
        }
        mesh
    }

    fn types(&self) -> Vec<&str> {
        self.solids.iter().map(|solid| solid.0.as_str()).collect()
    }

    fn ids(&self) -> Vec<usize> {
        self.solids.iter().map(|solid| solid.1).collect()
    }

    fn positions(&self, solid: usize) -> Vec<Point> {
        self.solids[solid].2.iter().map(|node| self.nodes[node]).collect()
    }

    #[track_caller]
    fn assert_spans(&self, expected: [Point; 2]) {
        let bound = |pick: fn(f64, f64) -> f64| {
            [0, 1, 2].map(|i| self.nodes.values().map(|point| point[i]).reduce(pick).unwrap())
        };
        assert_points(&[bound(f64::min), bound(f64::max)], &expected);
    }

    #[track_caller]
    fn assert_said(&self, words: &str) {
        assert!(self.said.contains(words), "{}", self.said);
    }

    /// Warnings about a mesh's file start with its name.
    #[track_caller]
    fn assert_nothing_said_of(&self, file: &str) {
        assert!(!self.said.contains(&format!("warning: {file}: ")), "{}", self.said);
    }
}

#[track_caller]
fn assert_points(found: &[Point], expected: &[Point]) {
    let mut pairs = found.as_flattened().iter().zip(expected.as_flattened());
    let is_same = found.len() == expected.len() && pairs.all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(is_same, "{found:?} is not {expected:?}");
}

fn deck_of(file: &str) -> String {
    format!("deck bar --mesh {file} --out bar --overwrite")
}

fn import(desk: &Desk, file: &str) -> Written {
    let said = desk.ok(&deck_of(file));
    Written { said, ..Written::parse(&desk.read("bar/mesh.inp")) }
}

fn import_text(contents: impl AsRef<[u8]>) -> Written {
    let desk = Desk::new();
    desk.write("own.inp", contents);
    import(&desk, "own.inp")
}

fn import_sample(name: &str) -> Written {
    import_text(std::fs::read(in_checkout(&format!("tests/data/meshes/{name}"))).unwrap())
}

#[track_caller]
fn refuses(contents: impl AsRef<[u8]>, reason: &str) {
    let desk = Desk::new();
    desk.write("own.inp", contents);
    desk.refuses(&deck_of("own.inp"), reason);
}

fn gmsh(desk: &Desk, arguments: &str) {
    let mut gmsh = Command::new("gmsh");
    let output = gmsh.args(arguments.split_whitespace()).current_dir(desk.path("")).output();
    let output = output.expect("these tests need Gmsh");
    assert!(output.status.success(), "gmsh {arguments}: {}", text(&output));
}

/// A bar of 10 by 1 by 1, in `bar.geo`. Its volume is in two physical groups.
fn desk_with_script(shape: &str) -> Desk {
    let (face, layers) = match shape {
        "tetrahedra" => ("", ""),
        "prisms" => ("", "Layers{3}; Recombine;"),
        _ => ("Transfinite Surface{5}; Recombine Surface{5};", "Layers{3}; Recombine;"),
    };
    let desk = Desk::new();
    desk.write(
        "bar.geo",
        format!(
            "Point(1) = {{0, 0, 0, 0.7}};
            Extrude {{0, 1, 0}} {{ Point{{1}}; }}
            Extrude {{0, 0, 1}} {{ Curve{{1}}; }}
            {face}
            Extrude {{10, 0, 0}} {{ Surface{{5}}; {layers} }}
            Physical Volume(1) = {{1}}; Physical Volume(2) = {{1}};
            Physical Surface(3) = {{5}}; Physical Curve(4) = {{1}}; Physical Point(5) = {{1}};\n"
        ),
    );
    desk
}

const SERENDIPITY: &str = "-order 2 -setnumber Mesh.SecondOrderIncomplete 1";

#[test]
fn every_msh_format_gives_the_mesh_that_gmsh_exports() {
    for (shape, order, name) in [
        ("tetrahedra", "", "C3D4"),
        ("tetrahedra", SERENDIPITY, "C3D10"),
        ("prisms", "", "C3D6"),
        ("prisms", SERENDIPITY, "C3D15"),
        ("hexahedra", "", "C3D8"),
        ("hexahedra", SERENDIPITY, "C3D20"),
    ] {
        let desk = desk_with_script(shape);
        gmsh(&desk, &format!("-3 bar.geo {order} -save_parametric -bin -o first.msh"));
        gmsh(&desk, "first.msh -save -o exported.inp");
        let exported = desk.read("exported.inp");
        let expected = Written::parse(exported.split("*ELSET").next().unwrap());
        let check = |file: &str| {
            let found = import(&desk, file);
            assert_eq!(found.types(), vec![name; expected.solids.len()]);
            (0..found.solids.len())
                .for_each(|i| assert_points(&found.positions(i), &expected.positions(i)));
            found.assert_spans(BAR);
            found.assert_nothing_said_of(file);
        };
        check("exported.inp");
        for format in ["msh22", "msh22 -bin", "msh40", "msh41", "msh41 -bin"] {
            let parameters = if order.is_empty() { "" } else { "-save_parametric" };
            gmsh(&desk, &format!("first.msh -save -format {format} {parameters} -o own.msh4"));
            check("own.msh4");
        }
    }
}

#[test]
fn a_partitioned_mesh_is_read_whole_and_one_partition_is_noticed() {
    let desk = desk_with_script("tetrahedra");
    gmsh(&desk, "-3 bar.geo -o whole.inp");
    let count = Written::parse(desk.read("whole.inp").split("*ELSET").next().unwrap()).solids.len();
    for format in ["msh22", "msh22 -bin", "msh40", "msh41", "msh41 -bin"] {
        gmsh(&desk, &format!("-3 bar.geo -part 3 -part_ghosts -format {format} -o own.msh"));
        let found = import(&desk, "own.msh");
        assert_eq!(found.solids.len(), count, "{format}");
        found.assert_nothing_said_of("own.msh");
    }
    for format in ["msh41", "msh41 -bin"] {
        gmsh(&desk, &format!("-3 bar.geo -part 3 -part_split -format {format} -o own.msh"));
        desk.refuses(&deck_of("own_2.msh"), "one partition of 3");
    }
    import_text(msh2("1 5 4 1 1 1 7 1 2 3 4 5 6 7 8")).assert_said("in partition 7");
}

fn msh2(element: &str) -> String {
    let nodes = NODES.replace(',', " ");
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n8\n{nodes}$EndNodes\n\
         $Elements\n1\n{element}\n$EndElements\n"
    )
}

const MSH2_BRICK: &str = "1 5 3 1 1 0 1 2 3 4 5 6 7 8";

#[test]
fn nepers_sections_are_passed_over() {
    let before = "$MeshVersion\n2.2.3\n$EndMeshVersion\n$Domain\ncube\n$EndDomain\n$Nodes";
    let after = "$NSets\n1\nx0\n1\n1\n$EndNSets\n\
                 $ElsetOrientations\n1 rodrigues:active\n1 0.1 0.2 0.3\n$EndElsetOrientations\n";
    let found = import_text(msh2(MSH2_BRICK).replacen("$Nodes", before, 1) + after);
    found.assert_spans(BAR);
    found.assert_nothing_said_of("own.inp");
}

/// Gmsh does not write these on a 64-bit PC, so they follow its manual.
#[test]
fn binary_files_of_other_machines_are_read() {
    let nodes = Written::parse(&bar()).nodes;
    for (version, width, is_big_endian) in [("4", 8, false), ("4.1", 4, false), ("4.1", 8, true)] {
        let number = |value: u64, width: usize| {
            let mut bytes = value.to_le_bytes()[..width].to_vec();
            if is_big_endian {
                bytes.reverse();
            }
            bytes
        };
        let all = |values: &[u64], width| -> Vec<u8> {
            values.iter().flat_map(|&value| number(value, width)).collect()
        };
        let is_old = version == "4";
        let head = |count, detail| {
            let (totals, entity) = ([1, count, 1, count], if is_old { [1, 3] } else { [3, 1] });
            let totals = all(&totals[..if is_old { 2 } else { 4 }], width);
            [totals, all(&entity, 4), number(detail, 4), number(count, width)].concat()
        };
        let ids = |ids: &[u64]| all(ids, if is_old { 4 } else { width });
        let mut file = format!("$MeshFormat\n{version} 1 {width}\n").into_bytes();
        file.extend([number(1, 4), b"\n$EndMeshFormat\n$Nodes\n".into(), head(8, 0)].concat());
        file.extend(ids(if is_old { &[] } else { &[1, 2, 3, 4, 5, 6, 7, 8] }));
        for (&id, point) in &nodes {
            file.extend(if is_old { ids(&[id as u64]) } else { Vec::new() });
            file.extend(all(&point.map(f64::to_bits), 8));
        }
        file.extend([b"\n$EndNodes\n$Elements\n".into(), head(1, 5)].concat());
        file.extend([ids(&[1, 1, 2, 3, 4, 5, 6, 7, 8]), b"\n$EndElements\n".into()].concat());
        assert_eq!(import_text(file).nodes, nodes);
    }
}

#[test]
fn a_damaged_msh_file_is_refused_at_its_place() {
    let whole = msh2(MSH2_BRICK);
    for (from, to, reason) in [
        ("$Nodes\n8", "$Nodes\n999999999999999", "line 14: the section holds less"),
        ("$Nodes\n8", "$Nodes\n7", "line 13: $EndNodes should be here"),
        ("2 10 0 0", "2 10 0 0 0", "line 7: this line has too many"),
        ("2 10 0 0", "2 10,5 0 0", "line 7: \"10,5\" is not a number"),
        ("2 10 0 0", "2 nan 0 0", "line 7: a node's position is not finite"),
        ("2 10 0 0", "1 10 0 0", "line 7: node 1 is defined twice"),
        ("6 7 8\n", "6 7 9\n", "line 17: element 1: node 9 is not defined"),
        ("1\n1 5", "2\n1 4 0 1 2 3 5\n1 5", "line 18: element 1 is defined twice"),
        ("1 5 3", "1 999 3", "type 999"),
        ("2.2 0 8", "3 0 8", "MSH 3 is not read"),
    ] {
        refuses(whole.replacen(from, to, 1), reason);
    }
    let desk = desk_with_script("hexahedra");
    for format in ["msh22", "msh22 -bin", "msh41", "msh41 -bin"] {
        gmsh(&desk, &format!("-3 bar.geo -format {format} -o whole.msh"));
        let whole = std::fs::read(desk.path("whole.msh")).unwrap();
        for length in (0..whole.len() - 2).rev().step_by(whole.len() / 25) {
            desk.write("cut.msh", &whole[..length]);
            desk.refuses(&deck_of("cut.msh"), "cut.msh");
        }
    }
}

#[test]
fn solids_that_calculix_lacks_are_refused_by_name() {
    for (shape, flags, reason) in [
        ("hexahedra", "-3 -order 2", "27-node hexahedra (Gmsh's type 12)"),
        ("hexahedra", "-3 -order 2 -format inp", "C3D27 elements are not supported"),
        ("prisms", "-3 -order 2 -bin", "18-node prisms"),
        ("prisms", "-3 -order 2", "SecondOrderIncomplete"),
        ("tetrahedra", "-3 -order 3 -format msh22", "20-node tetrahedra"),
        ("hexahedra", "-2", "no solid elements, only 2 lines, 1 points, 4 quadrangles"),
        ("hexahedra", "-2 -format inp", "no solid elements, only 4 CPS4, 2 T3D2"),
    ] {
        let desk = desk_with_script(shape);
        gmsh(&desk, &format!("bar.geo {flags} -o own.msh"));
        desk.refuses(&deck_of("own.msh"), reason);
    }
    refuses(msh2("1 7 0 1 2 3 4 5"), "5-node pyramids");
    refuses(bar() + "*ELEMENT, TYPE=C3D5\n2,1,2,3,4,5\n", "line 12: C3D5 elements");
}

#[test]
fn the_format_is_told_by_content_in_any_encoding() {
    import_sample("cgx-style.msh").assert_spans(BAR);
    for text in [bar(), msh2(MSH2_BRICK)] {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [windows.into_bytes(), wide] {
            let desk = Desk::new();
            desk.write("own.txt", bytes);
            import(&desk, "own.txt").assert_spans(BAR);
        }
    }
    import_text(format!("Grid of a bar\n{}", bar())).assert_spans(BAR);
}

#[test]
fn other_formats_are_named() {
    let desk = desk_with_script("tetrahedra");
    desk.refuses(&deck_of("bar.geo"), "a Gmsh script (.geo); mesh it first");
    for (format, name) in [
        ("unv", "(UNV) mesh; convert it with `gmsh own.msh -save"),
        ("bdf", "Nastran"),
        ("vtk", "VTK"),
        ("vtk -bin", "VTK"),
        ("mesh", "Medit"),
        ("stl", "STL"),
        ("stl -bin", "STL"),
        ("key", "LS-DYNA"),
        ("neu", "Gambit"),
        ("msh1", "MSH 1"),
    ] {
        gmsh(&desk, &format!("-3 bar.geo -format {format} -o own.msh"));
        desk.refuses(&deck_of("own.msh"), name);
    }
    refuses(b"\x89HDF\r\n\x1a\n\0\0", "MED");
    refuses("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\">", "VTU");
    refuses("ISO-10303-21;\nHEADER;", "STEP");
    refuses("***tess\n **format\n   3.4\n **cell\n  *id\n", "neper -M");
    refuses("    1C\n    1UUSER\n", ".frd");
    refuses("strain,stress\n0,0\n", "starts with $MeshFormat");
    refuses("", "is empty");
}

#[test]
fn an_instance_is_moved_and_then_turned() {
    import_sample("rotated-instance.inp").assert_spans([[0.0, -1.0, 0.0], [10.0, 0.0, 1.0]]);
    let placed = |motion| import_text(part("P", &bar()) + &assembly(&instance("p", motion)));
    // Moved to x from 1 to 11 and y from 2 to 3, then turned half about z through (20, 5).
    placed("1,2,3\n20,5,0, 20,5,7, 180\n").assert_spans([[29.0, 7.0, 3.0], [39.0, 8.0, 4.0]]);
    let turned_back = |away: fn(Point) -> Point, motion| {
        let nodes = Written::parse(&bar()).nodes;
        let line = |(id, &point)| {
            let [x, y, z] = away(point);
            format!("{id},{x},{y},{z}\n")
        };
        let body = bar().replace(NODES, &nodes.iter().map(line).collect::<String>());
        let found = import_text(part("P", &body) + &assembly(&instance("P", motion)));
        assert_points(&found.positions(0), &nodes.into_values().collect::<Vec<_>>());
    };
    const COS_30: f64 = 0.866_025_403_784_438_6;
    turned_back(|[x, y, z]| [x, COS_30 * y + z / 2.0, COS_30 * z - y / 2.0], "\n0,0,0,2,0,0,30\n");
    // A third of a turn about the diagonal takes z to x.
    turned_back(|[x, y, z]| [y, z, x], "0,0,0\n0,0,0, 1,1,1, 120\n");
}

#[test]
fn instances_keep_their_numbers_unless_they_clash() {
    let reference = import_sample("reference-point.inp");
    reference.assert_spans(BAR);
    assert_eq!(reference.nodes[&5], [5.0, 0.0, 0.0]);
    reference.assert_said("no element uses are left out: 1");

    let two = import_sample("two-parts.inp");
    two.assert_spans([[0.0, -1.0, -1.0], [11.0, 2.0, 2.0]]);
    assert_eq!((two.nodes.len(), two.ids()), (20, vec![1, 2, 3]));
    two.assert_said("renumbered");

    let twice = instance("P", "") + &instance("P", "10,0,0\n");
    let twice = import_text(part("P", &bar()) + &assembly(&twice));
    assert_eq!([twice.positions(0)[6], twice.positions(1)[6]], [BAR[1], [20.0, 1.0, 1.0]]);

    let nodes: String = NODES.lines().map(|line| format!("1{line}\n")).collect();
    let second = format!("10,0,0\n*NODE\n{nodes}*ELEMENT,TYPE=C3D8\n9,11,12,13,14,15,16,17,18\n");
    let apart = instance("P", "") + &instance("Empty", &second);
    let apart = import_text(part("P", &bar()) + &part("Empty", "") + &assembly(&apart));
    assert_eq!((apart.ids(), apart.nodes[&17]), (vec![1, 9], [20.0, 1.0, 1.0]));
    assert!(!apart.said.contains("renumbered"));

    let from_zero = import_text(bar().replace(BRICK, "0,1,2,3,4,5,6,7,8\n"));
    assert_eq!(from_zero.ids(), [1]);
    from_zero.assert_said("renumbered");
}

#[test]
fn parts_without_an_instance_are_named_unless_one_is_all_there_is() {
    let long = bar().replace(",10,", ",30,");
    let parts = part("\"Bar, a b\"", &bar()) + &part("\"Bar, ab\"", &long);
    let found = import_text(parts.clone() + &assembly(&instance("\"BAR, A B\"", "")));
    found.assert_spans(BAR);
    found.assert_said("no *INSTANCE are left out: \"Bar, ab\"");
    refuses(parts, "no *INSTANCE are left out: \"Bar, a b\", \"Bar, ab\"");
    import_text(part("tess", &bar())).assert_spans(BAR);
}

#[test]
fn nodes_are_placed_by_their_system() {
    import_sample("system.inp").assert_spans([[0.0, -1.0, 0.0], [10.0, 0.0, 1.0]]);
    for (system, spans) in [
        ("1,2,3\n", [[1.0, 2.0, 3.0], [11.0, 3.0, 4.0]]),
        // With no third point z stays, and x is projected.
        ("1,2,3, -4,2,9\n", [[-9.0, 1.0, 3.0], [1.0, 2.0, 4.0]]),
        ("1,2,3, 5,2,3\n7,2,8\n", [[1.0, 1.0, 3.0], [11.0, 2.0, 4.0]]),
        ("1,2,3\n*SYSTEM\n", BAR),
    ] {
        import_text(format!("*SYSTEM\n{system}{}", bar())).assert_spans(spans);
    }
    let parts = part("Q", "*SYSTEM\n1,2,3\n") + &part("P", &bar());
    import_text(parts + &assembly(&instance("P", ""))).assert_spans(BAR);

    let (root, angle) = (101f64.sqrt(), 0.1f64.atan().to_degrees());
    let others: String = NODES
        .lines()
        .filter(|line| !line.starts_with(['3', '6']))
        .map(|line| format!("{line}\n"))
        .collect();
    let curved = format!(
        "{others}*NODE, SYSTEM=C\n3,{root},{angle},0\n*NODE, SYSTEM=S\n6,{root},0,{angle}\n"
    );
    let found = import_text(format!("*SYSTEM\n0,0,5\n{}", bar().replace(NODES, &curved)));
    assert_points(&[found.nodes[&3], found.nodes[&6]], &[[10.0, 1.0, 5.0], [10.0, 0.0, 6.0]]);
}

#[test]
fn data_may_be_in_other_files_and_on_further_lines() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("data")).unwrap();
    desk.write("own.inp", "*Include,\n input=\"data\\all, of it.inp\"\n");
    desk.write(
        "data/all, of it.inp",
        "*ELEMENT, ELSET=E,\nTYPE=C3D8R, INPUT=bricks\n*NODE, INP=data/Nodes\n*NODE,\n8,0,1,1\n",
    );
    desk.write("data/bricks", "4, 1, 2, 3, 4, 5, 6, 7,\n** the rest\n8\n");
    desk.write("data/Nodes", NODES.replace("8,0,1,1\n", ""));
    let found = import(&desk, "own.inp");
    found.assert_spans(BAR);
    assert_eq!((found.types(), found.ids()), (vec!["C3D8R"], vec![4]));
    std::fs::remove_file(desk.path("data/Nodes")).unwrap();
    desk.refuses(&deck_of("own.inp"), "it.inp, line 3: the included file data/Nodes is missing");
}

#[test]
fn a_solid_with_the_same_nodes_takes_our_type() {
    let hybrid = import_sample("hybrid.inp");
    assert_eq!(hybrid.types(), ["C3D8"; 2]);
    hybrid.assert_said("2 C3D8H by C3D8");
    for (theirs, ours) in
        [("C3D8RH", "C3D8R"), ("C3D8IH", "C3D8I"), ("C3D8T", "C3D8"), ("DC3D8", "C3D8")]
    {
        let found = import_text(bar().replace("C3D8", theirs));
        assert_eq!(found.types(), [ours]);
        found.assert_said(&format!("1 {theirs} by {ours}"));
    }
    let desk = desk_with_script("tetrahedra");
    gmsh(&desk, "-3 bar.geo -order 2 -o own.inp");
    for theirs in ["C3D10M", "C3D10HS"] {
        let found = import_text(desk.read("own.inp").replace("C3D10", theirs));
        found.assert_said(&format!("{} {theirs} by C3D10", found.solids.len()));
    }
}

#[test]
fn what_is_left_out_is_named() {
    let cohesive = import_sample("cohesive.inp");
    assert_eq!(cohesive.ids(), [1, 3]);
    cohesive.assert_said("left out: 1 COH3D8");
    let truss = "*ELEMENT, TYPE=T3D2, ELSET=Line1\n2,1,2\n3,3,4\n4,5,6\n";
    let sets = "*ELSET, ELSET=A, GENERATE\n2,4,2\n*ELSET, ELSET=B\nA\n";
    for (more, words) in [
        ("*ELEMENT, TYPE=S4R\n2,1,2,3,4\n3,5,6,7,8\n", "left out: 2 S4R"),
        ("*ELEMENT, TYPE=SPRINGA\n2,1,2,\n3,3,4,\n", "left out: 2 SPRINGA"),
        ("*ELEMENT, TYPE=COH3D8\n2,1,2,3,4,5,6,7,\n8\n", "left out: 1 COH3D8"),
        (&format!("{truss}*SOLID SECTION, ELSET=line1\n"), "left out: 3 T3D2"),
        (&format!("{truss}{sets}*SOLID SECTION, ELSET=B\n"), "left out: 2 T3D2"),
        (&format!("{truss}5,1,9\n*NODE\n9,-5,0,0\n"), "left out: 1 T3D2"),
        ("*TIE\na,b\n*TIE\nc,d\n*Contact Pair\n*MPC\n", "1 *CONTACT PAIR, 1 *MPC, 2 *TIE"),
        ("*MATERIAL, NAME=M\n*STEP\n*END STEP\n", "left out: 1 *MATERIAL, 1 *STEP"),
        ("2,5,6,7,8,1,2,3,4\n", "another's nodes are left out: 1 C3D8"),
        ("*NODE\n1,0,0.1,0\n", "take their last position: 1"),
    ] {
        let found = import_text(bar() + more);
        found.assert_spans(BAR);
        assert_eq!(found.ids(), [1]);
        found.assert_said(words);
    }
    let skin = part("P", &(bar() + "*Element, type=S3\n2,1,2,3\n"));
    let joined = instance("P", "") + &instance("P", "10,0,0\n");
    let joined = assembly(&(joined + "*Element, type=CONN3D2\n1, I.2, J.1\n"));
    import_text(skin + &joined).assert_said("left out: 1 CONN3D2, 2 S3");
}

#[test]
fn what_would_give_another_mesh_is_refused_at_its_line() {
    for keyword in ["NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPERFECTION"] {
        refuses(format!("{}*{keyword}\n1,2\n", bar()), &format!("line 12: *{keyword} is not"));
    }
    for (from, to, reason) in [
        ("2,10,0,0", "2,<length>,0,0", "line 3: *PARAMETER is not supported"),
        ("2,10,0,0", "2.5,10,0,0", "line 3: \"2.5\" is not the number of a node"),
        ("2,10,0,0", "2, 10 0 0", "line 3: \"10 0 0\" is not one number"),
        ("2,10,0,0", "2,10,5,0,0", "line 3: node 2 has 4 coordinates"),
        ("\n1,1,2", "\n-1,1,2", "line 11: \"-1\" is not the number"),
        ("7,8\n", "7\n", "line 11: element 1 does not have the 8 nodes"),
        ("7,8\n", "7,9\n", "line 11: element 1: node 9 is not defined"),
        ("7,8\n", "7,8\n1,1,2,3,4,5,6,7,8\n", "line 12: element 1 is defined twice"),
        (", TYPE=C3D8", "", "line 10: *ELEMENT needs TYPE="),
        ("*NODE", "*NODE, SYSTEM=T", "line 1: SYSTEM=T"),
        ("*NODE", "*SYSTEM\n0,0,0,1,0,0\n2,0,0\n*NODE", "line 1: the points of this *SYSTEM"),
        ("*NODE", "*PART, NAME=P\n*NODE", "line 1: this *PART has no *END PART"),
        ("*NODE", "*INCLUDE, INPUT=own.inp\n*NODE", "include each other"),
    ] {
        refuses(bar().replacen(from, to, 1), reason);
    }
    for (placed, reason) in [
        (assembly(&instance("Q", "")), "line 15: no *PART is named \"Q\""),
        (assembly(&instance("P", "0,0,0\n0,0,0,0,0,1\n")), "line 15: *INSTANCE takes"),
        (assembly(&instance("P", "0,0,0\n0,0,1,0,0,1,90\n")), "line 15: the two points"),
        (assembly(&instance("P", &bar())), "line 15: both this instance and its part"),
        (format!("*Assembly\n{}", instance("P", "")), "line 14: this *ASSEMBLY has no *END"),
        (format!("*System\n1,0,0\n{}", instance("P", "")), "line 16: a *SYSTEM from outside"),
        (part("p", ""), "line 14: two parts are named"),
    ] {
        refuses(part("P", &bar()) + &placed, reason);
    }
}
