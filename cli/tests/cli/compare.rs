use crate::support::*;

#[test]
fn a_run_with_a_run_up_agrees_with_itself_and_a_short_one_says_so() {
    let desk = Desk::new();
    desk.take("cf27cac/sweep/threshold-1e-4");
    for reference in ["threshold-1e-4", "threshold-1e-4/curve.csv"] {
        let said = desk.ok(&format!("compare threshold-1e-4 {reference}"));
        assert!(said.contains("to 180, agree within 0\n") && !said.contains("warning"), "{said}");
    }
    let curve = desk.read("threshold-1e-4/curve.csv");
    desk.write("short.csv", &curve[..=curve.trim_end().rfind('\n').unwrap()]);
    let said = desk.ok("compare short.csv threshold-1e-4");
    assert!(said.contains("ends at increment 179, and the reference at 180"), "{said}");
    for line in ["compare short.csv threshold-1e-4 --to 179", "compare threshold-1e-4 short.csv"] {
        assert!(!desk.ok(line).contains("warning"), "{line}");
    }
}

#[test]
fn the_first_difference_over_the_tolerance_is_a_failure() {
    let desk = Desk::new();
    // A run-up to increment 2, and a cut-back step that ends on no increment.
    desk.write(
        "run.csv",
        "increment,time,strain,stress\n1,2,0,20\n2,3,0,30\n3,3.5,0,99\n4,4,0,40\n5,5,0,50\n6,6,0,60\n",
    );
    desk.write("table.csv", "strain,stress\n0,10\n0,20\n0,30.0005\n0,40\n0,50.25\n0,60\n");
    for (flags, text) in [
        ("--to 4", "3 increments, from 2 to 4, agree within 5e-4\n"),
        ("--from 4 --tolerance 0.25", "3 increments, from 4 to 6, agree within 0.25\n"),
        ("--from 6", "1 increments, from 6 to 6, agree within 0\n"),
    ] {
        assert_eq!(desk.ok(&format!("compare run.csv table.csv {flags}")), text);
    }
    for (flags, reason) in [
        ("", "at increment 5 the stresses differ by 0.25, which is over 0.001"),
        ("", "3 increments, from 2 to 4, agree"),
        ("--stress 1", "at increment 2 the stresses differ by 20,"),
        ("--from 1", "increment 1 is not in both"),
        ("--to 7", "increment 7 is not in both"),
        ("--from 4 --to 3", "no increment in common"),
    ] {
        desk.refuses(&format!("compare run.csv table.csv {flags}"), reason);
    }
}

#[test]
fn a_curve_is_drawn_on_top_of_its_copy() {
    let desk = Desk::new();
    let rows = |scale: [f64; 2]| -> String {
        let row = |(n, (stress, _)): (usize, (f64, f64))| {
            format!("{:e},{:e}\n", scale[0] * 8e-6 * (n + 1) as f64, scale[1] * stress)
        };
        saw_tooth(250, 8e-6).into_iter().enumerate().map(row).collect()
    };
    desk.write("plain.csv", "strain,stress\n".to_owned() + &rows([1.0, 1.0]));
    for (scale, other, flag) in [
        ([100.0, 1.0], "a.csv", "--percent"),
        ([100.0, 1.0], "plain.csv", "--percent"),
        ([-1.0, -1.0], "a.csv", ""),
    ] {
        desk.write("a.csv", "strain,stress\n".to_owned() + &rows(scale));
        desk.ok(&format!("report a.csv --compare {other} {flag} -o r --overwrite"));
        let plot = desk.read("r/curve.svg");
        let lines = plot.split("points=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
        let curves: Vec<&str> = lines.filter(|points| points.len() > 200).collect();
        assert!(curves.len() == 2 && curves[0] == curves[1], "{flag}: {}", curves.len());
    }
}

#[test]
fn output_that_cannot_be_written_is_a_failure() {
    let desk = Desk::new();
    desk.write("a.csv", curve_with(&[5.0; 4], 1.0));
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = desk.command("stats a.csv --json").stdout(full).output().unwrap();
    assert!(!output.status.success() && text(&output).contains("cannot write the output"));
}
