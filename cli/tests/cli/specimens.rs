//! The axis, the gauge and the section of a mesh that has no loads yet.

use crate::support::strip::*;
use crate::support::*;
use serde_json::{Value, json};
use std::f64::consts::PI;
use tdp::nalgebra::Vector3;

fn found(desk: &Desk, mesh: &str) -> Value {
    desk.json(&format!("specimen {mesh}"))["setup"].take()
}

fn meshed(desk: &Desk, script: &str, order: &str) -> Value {
    desk.write("shape.geo", format!("SetFactory(\"OpenCASCADE\");\n{script}\n"));
    let mut gmsh = std::process::Command::new("gmsh");
    let output = gmsh
        .args(["-3", "shape.geo", "-order", order])
        .current_dir(desk.path(""))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", text(&output));
    found(desk, "shape.msh")
}

#[track_caller]
fn assert_gauge(setup: &Value, [from, to]: [f64; 2], section: f64, tolerance: f64) {
    assert_near(setup["gauge"][0].clone(), from, 1e-6);
    assert_near(setup["gauge"][1].clone(), to, 1e-6);
    assert_near(setup["section"].clone(), section, tolerance * section);
}

#[test]
fn strangers_meshes() {
    let desk = Desk::new();
    for (mesh, axis, gauge, section, tolerance) in [
        ("waist-in-z.inp", [1., 0., 0.], [3., 9.], 0.5, 1e-12),
        ("control-waist-in-y.inp", [1., 0., 0.], [3., 9.], 0.5, 1e-12),
        ("along-y.inp", [0., 1., 0.], [0., 10.], 1.0, 1e-12),
        ("curved-quadratic.msh", [1., 0., 0.], [0., 6.], PI, 1e-3),
    ] {
        let setup = found(&desk, &format!("@/tests/data/meshes/{mesh}"));
        assert_eq!(setup["axis"], json!(axis), "{mesh}");
        assert_gauge(&setup, gauge, section, tolerance);
    }
    let said = desk.ok("deck bar --mesh @/tests/data/meshes/two-parts.inp");
    assert!(said.contains("11 by 3 by 3 in all, is 2 loose pieces"), "{said}");
}

#[test]
fn round_specimens_whole_hollow_and_quartered() {
    let desk = Desk::new();
    let round = std::fs::read_to_string(in_checkout("tests/data/meshes/round.geo")).unwrap();
    let round = round.replace("=1;", "=0.7;");
    let bore =
        "Cylinder(9)={-1,0,0,22,0,0,0.5};BooleanDifference{Volume{1};Delete;}{Volume{9};Delete;}";
    let quarter =
        "Box(8)={-1,0,0,22,3,3};BooleanIntersection{Volume{1};Delete;}{Volume{8};Delete;}";
    for (cut, section) in [
        ("", PI),
        (bore, 0.75 * PI),
        (quarter, 0.25 * PI),
        (&format!("{bore}{quarter}"), 0.1875 * PI),
    ] {
        // Flat facets cut the circle short.
        assert_gauge(&meshed(&desk, &format!("{round}{cut}"), "1"), [5.0, 15.0], section, 0.08);
        assert_gauge(&meshed(&desk, &format!("{round}{cut}"), "2"), [5.0, 15.0], section, 2e-3);
    }
    let turned = meshed(
        &desk,
        &format!("{round}Rotate{{{{0,0,1}},{{0,0,0}},Atan(0.75)}}{{Volume{{1}};}}"),
        "2",
    );
    assert_near(turned["axis"][1].clone(), 0.6, 1e-9);
    assert_gauge(&turned, [5.0, 15.0], PI, 2e-3);
}

#[test]
fn a_coarse_quarter_with_a_fillet_has_its_whole_parallel_length() {
    let profile = "Point(1)={0,0,0};Point(2)={3,0,0};Point(3)={3,0,18};Point(4)={9,0,18};\
        Point(5)={5,0,18+Sqrt(20)};Point(6)={5,0,35};Point(7)={0,0,35};\
        Line(1)={1,2};Line(2)={2,3};Circle(3)={3,4,5};Line(4)={5,6};Line(5)={6,7};Line(6)={7,1};\
        Curve Loop(1)={1:6};Plane Surface(1)={1};Extrude{{0,0,1},{0,0,0},Pi/2}{Surface{1};}\
        Mesh.MeshSizeMax=1.8;";
    assert_gauge(&meshed(&Desk::new(), profile, "2"), [0.0, 18.0], 2.25 * PI, 2e-3);
}

#[test]
fn holes_and_notches_leave_the_whole_length() {
    let desk = Desk::new();
    let plate = "Box(1)={0,-2,0,12,4,0.5};Mesh.MeshSizeMax=0.5;";
    let cut = |y| {
        format!(
            "{plate}Cylinder(2)={{6,{y},-1,0,0,3,1}};BooleanDifference{{Volume{{1}};Delete;}}{{Volume{{2}};Delete;}}"
        )
    };
    let holed = meshed(&desk, &cut(0), "2");
    assert_gauge(&holed, [0.0, 12.0], 0.5 * (48.0 - PI) / 12.0, 1e-4);
    assert_eq!(holed["notes"], json!([]));
    let notched = meshed(&desk, &cut(2), "2");
    assert_gauge(&notched, [0.0, 12.0], 0.5 * (48.0 - PI / 2.0) / 12.0, 1e-4);
    assert!(notched["notes"][0].as_str().unwrap().contains("the outline varies"));
}

#[test]
fn a_gauge_may_taper_as_the_standards_allow() {
    let desk = Desk::new();
    let stations = DOGBONE.map(|(x, width)| {
        (x, if width == 1.0 { 1.0 + (x - 6.0_f64).abs() / 300.0 } else { width })
    });
    desk.write("mesh.inp", Placing::plain().bricks(&stations));
    let setup = found(&desk, "mesh.inp");
    assert_near(setup["gauge"][0].clone(), 3.0, 0.04);
    assert_near(setup["gauge"][1].clone(), 9.0, 0.04);
}

#[test]
fn a_gauge_that_cuts_sloping_elements_has_their_volume() {
    let desk = Desk::new();
    desk.write("mesh.inp", Placing::plain().bricks(&DOGBONE));
    // The width falls from 2.5 to 1 over 0.75, stays for 6, and rises to 2 over 0.5.
    let volume = 0.5 * (0.75 * 1.75 + 6.0 + 0.5 * 1.5);
    assert_gauge(&found(&desk, "mesh.inp --gauge 2.25 9.5"), [2.25, 9.5], volume / 7.25, 1e-12);
    desk.refuses("specimen mesh.inp --axis 1,1,1", "a flat face at each end");
}

#[test]
fn wherever_it_lies_the_gauge_is_the_same_and_reads_any_even_strain() {
    let (desk, mut random) = (Desk::new(), uniform(11));
    for _ in 0..40 {
        let placing = Placing::random(&mut random);
        desk.write("mesh.inp", placing.bricks(&DOGBONE));
        let arrays = desk.json("specimen mesh.inp --arrays");
        let vector = |value: &Value| Vector3::from_fn(|i, _| value[i].as_f64().unwrap());
        let (setup, scale) = (&arrays["setup"], placing.scale);
        let axis = vector(&setup["axis"]);
        assert_near(axis.dot(&placing.axis()).abs(), 1.0, 1e-12);
        assert_near(vector(&setup["across"]).dot(&placing.rotation.column(1)).abs(), 1.0, 1e-12);
        let mut ends = [3.0, 9.0].map(|x| placing.at([x, 0.0, 0.0]).dot(&axis));
        ends.sort_by(f64::total_cmp);
        (0..2).for_each(|end| assert_near(setup["gauge"][end].clone(), ends[end], 1e-7 * scale));
        assert_near(setup["section"].clone(), 0.5 * scale * scale, 1e-7 * scale * scale);

        let gradient = Vector3::from_fn(|_, _| random());
        let term = |pair: &Value| {
            let at = vector(&arrays["points"][pair[0].as_u64().unwrap() as usize]) - placing.origin;
            pair[1].as_f64().unwrap() * gradient.dot(&at)
        };
        assert_near(
            arrays["weights"].as_array().unwrap().iter().map(term).sum::<f64>(),
            gradient.dot(&axis),
            1e-8,
        );
        assert_eq!(
            [&arrays["grips"]["held"], &arrays["grips"]["pulled"]]
                .map(|set| set.as_array().unwrap().len()),
            [4, 4]
        );
    }
}

#[test]
fn a_files_node_sets_and_inverted_elements_are_told_on_request() {
    let desk = Desk::new();
    // The first node belongs to no element, and the brick's top face comes first.
    let cube = "*NODE\n99,5,5,5\n18,0,1,1\n11,0,0,0\n12,1,0,0\n13,1,1,0\n14,0,1,0\n15,0,0,1\n\
        16,1,0,1\n17,1,1,1\n*ELEMENT,TYPE=C3D8\n7,15,16,17,18,11,12,13,14\n\
        *NSET,NSET=Base,GENERATE\n11,14\n*NSET,NSET=MORE\nBASE,99,18\n";
    desk.write("cube.inp", cube);
    let found = desk.json("specimen cube.inp --arrays --sets");
    let sets = serde_json::json!({ "BASE": [1, 2, 3, 4], "MORE": [0, 1, 2, 3, 4] });
    assert_eq!((&found["node_sets"], &found["inside_out"]), (&sets, &serde_json::json!([7])));
    desk.write("twice.inp", format!("*NODE\n99,6,6,6\n{cube}"));
    desk.refuses("specimen twice.inp --arrays --sets", "two nodes have one id");
}

#[test]
fn coordinates_of_six_digits_do() {
    let (desk, mut random) = (Desk::new(), uniform(12));
    for _ in 0..20 {
        let placing =
            Placing { origin: Vector3::zeros(), scale: 1.0, ..Placing::random(&mut random) };
        let round = |cell: &str| match cell.trim().parse::<f64>() {
            Ok(value) if cell.contains('e') => format!("{value:.5e}"),
            _ => cell.to_owned(),
        };
        let line = |line: &str| line.split(',').map(round).collect::<Vec<_>>().join(",") + "\n";
        desk.write("mesh.inp", placing.bricks(&DOGBONE).lines().map(line).collect::<String>());
        let setup = found(&desk, "mesh.inp");
        assert_near(
            setup["gauge"][1].as_f64().unwrap() - setup["gauge"][0].as_f64().unwrap(),
            6.0,
            1e-3,
        );
        assert_near(setup["section"].clone(), 0.5, 1e-3);
    }
}
