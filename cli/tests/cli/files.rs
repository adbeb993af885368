//! Curve files as people save them.

use crate::support::*;

fn clean() -> String {
    curve_with(
        &(0..120)
            .map(|i| if i % 10 == 0 { 10.0 + f64::from(i) / 16.0 } else { 0.0 })
            .collect::<Vec<_>>(),
        1.0,
    )
}

fn rows(header: &str, row: impl Fn(f64, f64) -> String) -> String {
    let numbers = |line: &str| {
        line.split_once(',')
            .map(|(e, s)| row(e.parse().unwrap(), s.parse().unwrap()) + "\n")
            .unwrap()
    };
    header.to_owned() + &clean().lines().skip(1).map(numbers).collect::<String>()
}

#[test]
fn every_usual_form_gives_the_same_result() {
    let text = clean();
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let forms: Vec<Vec<u8>> = vec![
        text.clone().into(),
        text.replace(',', ";").replace('.', ",").into(),
        text.replace(',', "\t").replace('.', ",").into(),
        text.replace(',', "   ").replace('.', ",").into(),
        text.replace(',', " , ").replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', ",\n,,\n\n").into(),
        format!("\u{feff}{}", text.to_uppercase()).into(),
        utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        [b"Essai \xe0 20 \xb0C, 5% Mg\nArea,0.5\n\n", text.as_bytes(), b"# end"].concat(),
        rows("", |e, s| format!("{e} {s}")).into(),
        rows("# strain stress\n", |e, s| format!("{e:.9e} {s:.9e}").replace('e', "D")).into(),
        rows("Stress (MPa),Note,Strain (%)\n", |e, s| format!("{s},\"a, b\",{:.7}", 100.0 * e))
            .into(),
        rows("strain, note, stress\n", |e, s| format!("{e}, \"a, b\", {s} # c, d")).into(),
        rows("Strain [%] Stress [MPa]\n", |e, s| format!("{:.7} {s}", 100.0 * e)).into(),
        rows("strain;stress\n%;MPa\n", |e, s| format!("{:.7};{s}", 100.0 * e)).into(),
        rows("strain,stress\n", |e, s| format!("{:.7}%,{s}", 100.0 * e)).into(),
        rows("\"True strain\",\"True stress\"\n", |e, s| {
            format!("\"{e}\",\"{s}\"").replace('.', ",")
        })
        .into(),
        rows("strain,stress\n", |e, s| format!("{},{}", -e, -s)).into(),
    ];
    let desk = Desk::new();
    for (index, form) in forms.iter().enumerate() {
        desk.write(&format!("{index}.txt"), form);
        let stats = desk.json(&format!("stats {index}.txt"));
        assert!(stats["rows"] == 340 && stats["large"]["count"] == 12, "form {index}: {stats}");
        assert_near(stats["large"]["mean"].clone(), 10.0 + 55.0 / 16.0, 1e-6);
        assert_near(stats["young"].clone(), 200e3, 1e-3);
    }
}

#[test]
fn what_is_ambiguous_or_broken_is_refused_with_its_line() {
    let with_line = |number: usize, line: &str| {
        let mut lines: Vec<String> = clean().lines().map(str::to_owned).collect();
        lines[number - 1] = line.into();
        lines.join("\n")
    };
    let cases = [
        (with_line(200, "0.001,NaN"), "x.csv, line 200: column 2 is \"NaN\""),
        (with_line(2, "0,zero"), "x.csv, line 2: column 2 is \"zero\""),
        (with_line(341, "0.0017"), "x.csv, line 341: column 2 is empty"),
        (with_line(50, "0,001,48,5"), "x.csv, line 50: this row has 4 cells"),
        (with_line(9, "0.00004,\"1,234\""), "x.csv, line 9: \"1,234\" is ambiguous"),
        (clean().replace('.', ","), "x.csv, line 2: this row has 4 cells"),
        (
            rows("true strain,eng strain,stress\n", |e, s| format!("{e},{e},{s}")),
            "x.csv, line 1: columns 1 (\"true strain\"), 2",
        ),
        (rows("", |e, s| format!("1,{e},{s}")), "Pass --strain"),
        (rows("strain,stress\n", |e, s| format!("{},{s}", 100.0 * e)), "pass --percent"),
        (rows("strain,stress\n", |e, s| format!("{e},{}", 1e6 * s)), "in the unit of the stress"),
        ("strain,stress\n".into(), "x.csv has no rows"),
        ("a\0\0\0b".into(), "not a text file"),
    ];
    let desk = Desk::new();
    for (text, reason) in cases {
        desk.write("x.csv", text);
        desk.refuses("stats x.csv --young 200000", reason);
    }
    desk.write("x.csv", clean());
    desk.refuses("stats x.csv --stress 3", "there is no column 3");
    desk.refuses("stats x.csv --stress force", "no column is named \"force\"");
    desk.refuses("stats x.csv --xmin 3 --cut 1", "below --cut");
    std::fs::File::create(desk.path("huge.csv")).unwrap().set_len(3 << 30).unwrap();
    desk.refuses("stats huge.csv", "the limit is 2 GiB");
}
