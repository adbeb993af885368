use crate::support::*;
use std::process::Command;

/// A run in format 1, written by hand: a strip 20 by 2 of bricks 0.1 wide, with bands 0.8 wide
/// at 60°. It must open in every later release.
fn stored_run(desk: &Desk, folder: &str) {
    std::fs::create_dir(desk.path(folder)).unwrap();
    let node = |i: usize, j: usize, k: usize| 1 + i + 201 * (j + 21 * k);
    let mut mesh = String::from("*NODE, NSET=NALL\n");
    for (i, j, k) in (0..201).flat_map(|i| (0..21).flat_map(move |j| [(i, j, 0), (i, j, 1)])) {
        mesh += &format!(
            "{}, {}, {}, {}\n",
            node(i, j, k),
            i as f64 / 10.0,
            j as f64 / 10.0 - 1.05,
            k as f64 / 4.0
        );
    }
    mesh += "*ELEMENT, TYPE=C3D8, ELSET=EALL\n";
    let cells: Vec<(usize, usize)> = (0..200).flat_map(|i| (0..20).map(move |j| (i, j))).collect();
    for (id, &(i, j)) in (1..).zip(&cells) {
        let corners = [0, 1].map(|k| {
            [(0, 0), (1, 0), (1, 1), (0, 1)]
                .map(|(a, b)| node(i + a, j + b, k).to_string())
                .join(", ")
        });
        mesh += &format!("{id}, {}\n", corners.join(", "));
    }
    let (mut curve, mut bursts) = (
        String::from("increment,time,strain,stress,iterations\n"),
        String::from("increment,element,dp\n"),
    );
    for n in 1..=60 {
        curve += &format!("{n},{n},{:.6},{},2\n", f64::from(n) * 1e-5, 2 * n - 10 * (n / 15));
        // Increment 20 is too weak to be a band.
        let Some(&(_, centre, dp)) =
            [(15, 4.0, 1e-3), (20, 9.0, 4e-4), (30, 6.0, 1e-3), (45, 16.0, 1e-3), (60, 11.0, 1e-3)]
                .iter()
                .find(|band| band.0 == n)
        else {
            continue;
        };
        for (id, &(i, j)) in (1..).zip(&cells) {
            if ((i as f64 + 0.5) / 10.0 - centre - (j as f64 - 10.0) / 10.0 / 3f64.sqrt()).abs()
                < 0.4
            {
                bursts += &format!("{n},{id},{dp}\n");
            }
        }
    }
    let about = r#"{"format": 1, "solver": "CalculiX", "status": "complete", "constants": [200000.0, 0.3, 100.0, 10000.0, 0.0002],
        "gauge": [0.0, 20.0], "increments": 60, "iterations": 120, "seconds": 1.5}"#;
    for (name, text) in [
        ("mesh.inp", &mesh[..]),
        ("curve.csv", &curve),
        ("bursts.csv", &bursts),
        ("run.json", about),
    ] {
        desk.write(&format!("{folder}/{name}"), text);
    }
}

#[test]
fn bands_of_known_shape_are_measured() {
    let desk = Desk::new();
    stored_run(&desk, "run");
    let found = desk.json("bands run");
    assert_eq!(found["bands"].as_array().unwrap().len(), 4);
    assert_near(found["width"]["mean"].clone(), 0.04, 1e-9);
    assert_near(found["plastic_strain"]["mean"].clone(), 5.0, 1e-9);
    assert_near(found["median_angle"].clone(), 60.0, 1.0);
    assert_near(found["bands"][2]["position"].clone(), 0.8, 1e-9);
    assert_near(found["bands"][2]["distance"].clone(), 0.5, 1e-9);
    assert_near(
        found["estimated_plastic_strain"][1].clone(),
        0.4 * (600e3 / 2.6 + 1e4) / 19e3,
        1e-9,
    );
    assert!(found["distance"]["alpha"].is_null());

    desk.write("run/run.json", desk.read("run/run.json").replace("\"format\": 1", "\"format\": 2"));
    desk.refuses("bands run", "from a later tdp");
}

#[test]
fn the_report_stands_alone_in_a_browser_and_names_stay_text() {
    let desk = Desk::new();
    let name = "<img&src=x>";
    stored_run(&desk, name);
    desk.ok(&format!("report {name} --compare {name} --out report"));
    for figure in ["curve", "p", "dp", "space-time", "large-drops", "band-width", "band-strain"] {
        assert!(desk.read(&format!("report/{figure}.svg")).starts_with("<svg"));
    }
    let page = desk.browse("report/index.html");
    assert!(
        page.matches("<figure").count() >= 9
            && page.matches("<figure").count() == page.matches("<svg").count()
    );
    assert!(page.contains("&lt;img&amp;src=x&gt;"));
    assert!(
        !["<img", "<script src", "<link", "href="].iter().any(|outside| page.contains(outside))
    );
}

#[test]
fn the_fields_open_in_paraviews_reader() {
    let desk = Desk::new();
    stored_run(&desk, "run");
    desk.ok("report run");
    assert_eq!(desk.read("run/report/fields.pvd").matches("<DataSet").count(), 4);
    let script = "from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader as Reader\n\
        from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter as Size\n\
        reader, size = Reader(), Size()\nreader.SetFileName('run/report/fields/0000030.vtu')\n\
        size.SetInputConnection(reader.GetOutputPort())\nsize.Update()\ncells = size.GetOutput().GetCellData()\n\
        for name in 'Volume', 'p', 'dp': print(sum(cells.GetArray(name).GetValue(i) for i in range(4000)))";
    let python = std::env::var("VTK_PYTHON").unwrap_or("/usr/bin/python3".into());
    let output =
        Command::new(python).args(["-c", script]).current_dir(desk.path("")).output().unwrap();
    let sums: Vec<f64> = text(&output).lines().map(|line| line.parse().expect(line)).collect();
    assert_near(sums[0], 10.0, 1e-4);
    assert_near(sums[1], 160.0 * 2.4e-3, 1e-6);
    assert_near(sums[2], 160.0 * 1e-3, 1e-6);
}
