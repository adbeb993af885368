//! Tables, workbooks and specimens that are too large, or damaged at random.

use crate::support::*;
use std::io::{Cursor, Read, Write};
use tdp_curves::table::units::Size;
use tdp_curves::{Columns, Curve};

type Parts = Vec<(String, Vec<u8>)>;

fn workbook(name: &str) -> Vec<u8> {
    std::fs::read(in_checkout(&format!("tests/data/workbooks/{name}"))).unwrap()
}

fn packed(parts: &Parts) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, contents) in parts {
        archive.start_file(name, stored).unwrap();
        archive.write_all(contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn unpacked(bytes: Vec<u8>) -> Parts {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let part = |index| {
        let (mut part, mut contents) = (archive.by_index(index).ok()?, Vec::new());
        part.read_to_end(&mut contents).unwrap();
        Some((String::from_utf8(part.name_raw().to_vec()).unwrap(), contents))
    };
    (0..).map_while(part).collect()
}

#[test]
fn a_workbook_with_too_many_texts_is_refused() {
    let desk = Desk::new();
    let texts = b"<si/>".repeat(10_000_001);
    desk.write("a.xlsx", packed(&vec![("xl/sharedStrings.xml".into(), texts)]));
    desk.refuses("stats a.xlsx", "more than 10000000 texts");
}

#[test]
fn a_small_workbook_with_a_cell_in_its_far_corner_is_refused() {
    let (desk, mut book) = (Desk::new(), workbook("one.xls"));
    // The record of a number starts with its kind and its length, and then has its row and column.
    let number = book.windows(4).rposition(|four| four == [0x03, 0x02, 14, 0]).unwrap();
    book[number + 4..number + 8].copy_from_slice(&[0xff, 0xff, 0xff, 0]);
    desk.write("a.xls", book);
    desk.refuses("stats a.xls", "clear the cells that lie far from the rest");
}

#[test]
fn a_curve_is_found_among_twenty_thousand_columns() {
    let desk = Desk::new();
    let names = String::from_iter((0..20_000).map(|i| format!("c{i},")));
    let row = |i: u32| format!("{}{i}e-5,{}\n", "7,".repeat(20_000), 2 * i);
    let rows = String::from_iter((0..12).map(row));
    desk.write("wide.csv", format!("{names}strain,stress\n{rows}"));
    let curve = Curve::read(&desk.path("wide.csv"), &Columns::default()).unwrap();
    assert_eq!((curve.strain.last(), curve.stress.last()), (Some(&11e-5), Some(&22.0)));
    desk.refuses("stats wide.csv --stress force", "and 19902 more");
}

#[test]
fn a_specimen_that_gmsh_would_never_finish_is_refused() {
    let desk = Desk::new();
    for (specimen, reason) in [
        ("dogbone --head-width 2e6", "in heads of this --head-width; the limit is"),
        ("dogbone --head-width 2e4", "50000 elements along one side"),
        ("bar --width 1e4 --elements tet", "10000 elements along one side"),
        ("bar --width 1e-6 --thickness 1e6", "elements; the limit is"),
        ("bar --length 1e30 --width 1e29 --thickness 1e29", "another unit"),
    ] {
        let mut command = desk.command(&format!("deck {specimen}"));
        let said = text(&command.env("GMSH", "never-started").output().unwrap());
        assert!(said.contains(reason), "{specimen}: {said}");
    }
}

/// Changes a few places, half of them near the start, where the layout is decided.
fn mutate(bytes: &mut Vec<u8>, random: &mut impl FnMut() -> f64, keeps_length: bool) {
    const PIECES: [&str; 20] = [
        "",
        "\"",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        " ",
        "#",
        "%",
        "(",
        "]",
        "-",
        "e999",
        "µ",
        "\u{feff}",
        "4294967296",
        "<",
        "/>",
        "\nstrain,stress\n",
    ];
    let mut below = |count: usize| (random() * count as f64) as usize;
    for _ in 0..=below(4) {
        let reach = [bytes.len(), bytes.len().min(120)][below(2)];
        let at = below(reach);
        if keeps_length {
            bytes[at] = [0, 0xff, below(256) as u8][below(3)];
        } else {
            let end = bytes.len().min(at + below(6));
            bytes.splice(at..end, PIECES[below(PIECES.len())].bytes());
        }
    }
}

/// Each must be read as finite numbers, or refused by its name, and both must happen.
fn assert_read_or_refused(files: impl Iterator<Item = Vec<u8>>) {
    let (desk, mut outcomes) = (Desk::new(), [0; 2]);
    let [strain, stress] = ["2", "3"].map(|number| Some(number.into()));
    let [area, gauge_length] = [10.0, 25.0].map(|value| Some(Size { value, has_unit: true }));
    let found = Columns { area, gauge_length, ..Columns::default() };
    let chosen = Columns { strain, stress, ..found.clone() };
    for (case, file) in files.enumerate() {
        desk.write("mutant", file);
        let read = Curve::read(&desk.path("mutant"), [&found, &chosen][case % 2]);
        outcomes[usize::from(read.is_ok())] += 1;
        match read {
            Ok(curve) => {
                assert!(curve.strain.iter().chain(&curve.stress).all(|x| x.is_finite()), "{case}")
            }
            Err(error) => assert!(error.to_string().contains("mutant"), "{case}: {error}"),
        }
    }
    assert!(outcomes.iter().all(|&count| count > 0), "{outcomes:?}");
}

#[test]
fn a_mutated_table_is_read_or_refused() {
    let rows = String::from_iter((0..30).map(|i| format!("{i},0.{i:03},{i}.5\n")));
    let tables = [
        format!("Time (s),Strain (%),\"Stress\n(MPa)\"\n{rows}"),
        format!(
            "Probe 1\nZeit;Längenänderung;Kraft\ns;mm;kN\n{}",
            rows.replace(',', ";").replace('.', ",")
        ),
        format!("# time  strain [%]  stress\n{}", rows.replace(',', "  ")),
    ];
    let mut random = uniform(1);
    assert_read_or_refused((0..1500).map(|case| {
        let mut table = tables[case % 3].clone().into_bytes();
        mutate(&mut table, &mut random, case % 7 == 0);
        table
    }));
}

#[test]
fn a_mutated_workbook_is_read_or_refused() {
    let (old, parts, mut random) =
        (workbook("one.xls"), unpacked(workbook("one.xlsx")), uniform(2));
    assert_read_or_refused((0..200).map(|_| {
        let mut book = old.clone();
        mutate(&mut book, &mut random, true);
        book
    }));
    assert_read_or_refused((0..200).map(|case| {
        let (index, mut parts) = (case % parts.len(), parts.clone());
        mutate(&mut parts[index].1, &mut random, false);
        packed(&parts)
    }));
}
