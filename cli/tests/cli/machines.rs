//! Files as testing machines write them. All hold one test, of a section of 10 and a gauge of 20.

use crate::support::*;
use std::io::Write;

const SIZES: &str = "--area 10 --gauge-length 20";

/// The time, the force in N and the elongation in mm: E is 70000, and 210 falls ten times by 10.5.
fn rows(row: impl Fn(f64, f64, f64) -> String) -> String {
    let stress = |i: i32| 3.5 * f64::from(if i <= 60 { i } else { 57 + (i - 61) % 4 });
    (0..=100)
        .map(|i| row(0.1 * f64::from(i), 10.0 * stress(i), 1e-3 * f64::from(i)) + "\n")
        .collect()
}

#[track_caller]
fn assert_is_the_test(desk: &Desk, line: &str) -> serde_json::Value {
    let stats = desk.json(&format!("stats {line}"));
    assert!(stats["rows"] == 101 && stats["serrations"] == 10, "{line}: {stats}");
    assert_near(stats["young"].clone(), 70e3, 1.0);
    assert_near(stats["yield_stress"].clone(), 210.0, 1e-3);
    assert_near(stats["onset_strain"].clone(), 0.003, 1e-8);
    stats
}

#[test]
fn each_makers_export_gives_the_same_test() {
    let zwick = "\"Kunde\";\"Müller\"\n\"Breite\";5;\"mm\"\n\"Vorkraft\";2;\"N\"\n\n\"A\";\"A\";\"A\";\"A\"\n\
        \"Prüfzeit\";\"Traversenweg\";\"Dehnung\";\"Standardkraft\"\n\"s\";\"mm\";\"mm\";\"N\"\n"
        .to_owned()
        + &rows(|t, f, u| format!("{t:.1};{:.4};{u:.4};{f:.2}", 3.0 * u).replace('.', ","));
    let instron = "Results Table 1\n,Maximum Load,Extension at Break,Modulus\n,(kN),(mm),(MPa)\n\"1\",\"2.1\",\"0.1\",\"70000\"\n\n\
        ,Time,Extension,Load\n,(s),(mm),(kN)\n"
        .to_owned()
        + &rows(|t, f, u| format!("\"\",\"{t:.1}\",\"{u:.5}\",\"{:.5}\"", f / 1e3));
    let block = |time: f64| {
        format!(
            "\nData Acquisition\t\t\tTime:\t{time}\tSec\nAxial Force\tTime\tAxial Displacement\nlbf\tSec\tin\n"
        )
    };
    let mts = "MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n".to_owned()
        + &rows(|t, f, u| {
            let title = if t % 4.0 == 0.0 { block(t + 12.25) } else { String::new() };
            let mark = if t == 4.0 { "Operator Event\n" } else { "" };
            format!("{mark}{title}{:.7}\t{t:.1}\t{:.10}", f / 4.4482216152605, u / 25.4)
        });
    let shimadzu =
        "\"1 _ 1\"\n\"Time\",\"Force\",\"Stroke\",\"Ext.1\"\n\"sec\",\"N\",\"mm\",\"µm\"\n"
            .to_owned()
            + &rows(|t, f, u| format!("\"{t:.1}\",\"{f}\",\"{:.4}\",\"{:.1}\"", 3.0 * u, 1e3 * u));
    let french = "Temps (s)\tCharge (daN)\tAllongement (%)\n".to_owned()
        + &rows(|t, f, u| format!("{t:.1}\t{}\t{:.4}", f / 10.0, 5.0 * u));
    let grips =
        "#Kraft_N Position_mm\n".to_owned() + &rows(|_, f, u| format!("{} {:.4}", -f, 40.0 - u));

    let desk = Desk::new();
    for (text, flags, columns) in [
        (zwick, SIZES, [3, 4]),
        (instron, SIZES, [3, 4]),
        (mts, "--area 10mm2 --gauge-length 2cm", [3, 1]),
        (shimadzu, SIZES, [4, 2]),
        (french, "--area 10", [3, 2]),
        (grips, SIZES, [2, 1]),
    ] {
        // Some machines give their text the extension of a workbook.
        for (name, text) in [("a.xls", text.clone()), ("b.csv", text.to_uppercase())] {
            desk.write(name, text);
            let stats = assert_is_the_test(&desk, &format!("{name} {flags}"));
            assert_eq!(["strain", "stress"].map(|what| &stats["columns"][what]["column"]), columns);
        }
    }
}

#[test]
fn what_was_taken_is_said_and_what_is_missing_is_asked_for() {
    let desk = Desk::new();
    let write = |header: &str| {
        desk.write("x.csv", format!("{header}\n{}", rows(|t, f, u| format!("{t:.1},{f},{u:.3}"))));
    };
    write("Time,Force,Stroke\nsec,N,mm");
    let said = desk.ok(&format!("stats x.csv {SIZES}"));
    for text in [
        "column 3 (\"Stroke\" in mm), over 20 mm",
        "over 10 mm², which gives MPa",
        "machine's travel",
    ] {
        assert!(said.contains(text), "{said}");
    }
    for (header, flags, reason) in [
        ("Time,Force,Stroke\nsec,N,mm", "", "1 (\"Time\" in sec), 2 (\"Force\" in N)"),
        ("Time,Force,Stroke\nsec,N,mm", "--gauge-length 20", "a force, so give --area"),
        ("Time,Force,Strain\ns,N,mm", "--stress Force", "a length, so give --gauge-length"),
        ("Time,Load,Extension", "--area 10", "give --gauge-length"),
        ("Time,Load (lbf),Extension (in)", SIZES, "give --area a unit"),
        ("Position (mm),Force (N),Travel (mm)", SIZES, "could each be the strain"),
        ("Load 1 (N),Load 2 (N),Travel (mm)", SIZES, "could each be the stress"),
        ("Time,Force,Strain rate", SIZES, "cannot tell which column is the strain"),
        ("Time,Force,Stroke", "--area 10kg --gauge-length 20", "a positive area"),
        ("Time,Force,Stroke", "--sheet 1", "is no workbook"),
    ] {
        write(header);
        desk.refuses(&format!("stats x.csv {flags}"), reason);
    }
    write("Time,Stress (MPa),Strain Al-5%Mg");
    let stats = desk.json(&format!("stats x.csv {SIZES}"));
    assert_near(stats["young"].clone(), 35e3, 1e-3);
    for text in ["--area is not used", "--gauge-length is not used", "pass --percent"] {
        assert!(stats["warnings"].to_string().contains(text), "{stats}");
    }
    assert!(stats["proof_stress"].is_null());
}

#[test]
fn words_or_an_overload_among_the_rows_are_refused_at_their_line() {
    let desk = Desk::new();
    for (line, reason) in [
        ("stress,strain", "line 52: column 1 is \"stress\""),
        ("overload,1", "line 52: column 1 is \"overload\""),
        ("0.0025,1.79769e308", "line 52: column 2 is \"1.79769e308\""),
    ] {
        let row =
            |t, f: f64, u: f64| if t == 5.0 { line.into() } else { format!("{},{f}", u / 20.0) };
        desk.write("x.csv", "strain,stress\n".to_owned() + &rows(row));
        desk.refuses("report x.csv --young 700000", reason);
    }
}

#[test]
fn a_workbooks_sheet_is_found_or_asked_for() {
    let desk = Desk::new();
    desk.take("workbooks");
    for book in ["one.xlsx", "one.xls", "two.xlsx --sheet 2"] {
        let stats = assert_is_the_test(&desk, &format!("workbooks/{book} {SIZES}"));
        assert_eq!(stats["columns"]["sheet"], "Probe A");
    }
    let mut named = desk.command(&format!("stats workbooks/two.xlsx {SIZES} --sheet"));
    assert!(text(&named.arg("probe b").output().unwrap()).contains("mean 28,"));
    desk.refuses("stats workbooks/two.xlsx", "[\"Probe A\", \"Probe B\"] could each be the curve");
    desk.refuses("stats workbooks/two.xlsx --sheet 4", "there is no sheet \"4\"");
    desk.refuses("stats workbooks/one.xls", "sheet \"Probe A\", line 2");
}

#[test]
fn a_workbook_that_is_damaged_or_too_large_is_refused() {
    let desk = Desk::new();
    for name in ["one.xlsx", "one.xls"] {
        let whole = std::fs::read(in_checkout(&format!("tests/data/workbooks/{name}"))).unwrap();
        desk.write(name, &whole[..whole.len() / 2]);
        desk.refuses(&format!("stats {name} {SIZES}"), name);
    }
    let file = std::fs::File::options().write(true).open(desk.path("one.xlsx")).unwrap();
    file.set_len(101 << 20).unwrap();
    desk.refuses("stats one.xlsx", "the limit for a workbook is 100 MiB");

    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("xl/sharedStrings.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(b"<sst/>").unwrap();
    let mut bytes = archive.finish().unwrap().into_inner();
    let entry = bytes.windows(4).position(|four| four == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&(600u32 << 20).to_le_bytes());
    desk.write("packed.xlsx", bytes);
    desk.refuses("stats packed.xlsx", "more than 512 MiB");
}

#[test]
fn names_may_be_wrapped_within_their_cells() {
    let desk = Desk::new();
    let row =
        |i: u32| format!("{},{}\n", f64::from(i.min(200 + i / 50)) / 100.0, f64::from(i) / 700.0);
    let header = "Gauge,2\"\n\"Load\n(kN)\",\"Tensile\nstrain\n(%)\"\n";
    desk.write("test.csv", header.to_owned() + &String::from_iter((0..2000).map(row)));
    assert_near(desk.json("stats test.csv --area 10")["young"].clone(), 70e3, 100.0);
}
