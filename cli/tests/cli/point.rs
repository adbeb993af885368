use crate::support::*;

#[test]
fn bursts_follow_the_closed_form_at_any_triaxiality() {
    let (desk, three_mu, bulk) = (Desk::new(), 600e3 / 2.6, 200e3 / 1.2);
    for (loading, t) in [
        ("shear", 0.0),
        ("uniaxial", 1.0 / 3.0),
        ("equibiaxial", 2.0 / 3.0),
        ("--triaxiality 1.5", 1.5),
        ("--triaxiality -0.6666667", -2.0 / 3.0),
    ] {
        let modulus: f64 = 1.0 / (t * t / bulk + 1.0 / three_mu);
        desk.ok(&format!("point {loading} --final-strain {} --out p --overwrite", 150.0 / modulus));
        let [dp, mises, lower, upper] =
            ["dp", "mises", "lower", "upper"].map(|name| desk.column("p/curve.csv", name));
        let at = dp.iter().position(|&dp| dp > 0.0).unwrap();
        let jump = (three_mu + 10e3) * 2e-4 / (modulus + 10e3);
        assert_near(dp[at] / jump, 1.0, 1e-3);
        assert_near((mises[at - 1] - mises[at]) / (modulus * jump), 1.0, 1e-3);
        assert_near(mises[at - 1], upper[at - 1], 0.03);
        assert_near(mises[at], lower[at], 1e-8);
    }
    assert!(desk.read("p/curve.svg").contains("Upper surface"));
}

#[test]
fn under_stress_control_a_burst_is_a_step() {
    let desk = Desk::new();
    desk.ok("point --final-stress 150 --out p");
    assert_near(*desk.column("p/curve.csv", "p").last().unwrap(), 48.154 / 10e3, 3e-6);
    desk.refuses("point --final-stress 150 --hardening 0 --out q", "no equilibrium");
}

#[test]
fn a_prescribed_stress_keeps_its_direction_and_steps_by_e_times_the_increment() {
    let desk = Desk::new();
    for (loading, stresses) in [
        ("--triaxiality 1", [100.0, 40.0, 0.0]),
        ("--triaxiality -1", [-20.0, -80.0, 0.0]),
        ("shear", [0.0, 0.0, 60.0 / 3f64.sqrt()]),
    ] {
        desk.ok(&format!("point {loading} --final-stress 60 --increment 1e-5 -o p --overwrite"));
        for (name, expected) in ["s11", "s33", "s12"].into_iter().zip(stresses) {
            let column = desk.column("p/curve.csv", name);
            assert_eq!(column.len(), 30);
            assert_near(column[29], expected, 1e-8);
        }
    }
}

#[test]
fn one_long_step_lands_on_a_curved_hardening_law() {
    let desk = Desk::new();
    // Voce: 170 = 100 + 80 (1 − exp(−50 p)).
    desk.ok("point --threshold 0 --hardening 0 --extension 1,80,50 --final-stress 170 --increment 1 -o p");
    assert_near(desk.column("p/curve.csv", "p")[0], 8f64.ln() / 50.0, 1e-11);
}

#[test]
fn under_stress_control_a_burst_jumps_the_flat_parts_of_a_table() {
    let desk = Desk::new();
    // The first burst comes at 100 + 3μ dp_min, and ends where the table reaches that.
    let above = 600e3 / 2.6 * 2e-4;
    for (table, p) in [
        ("2,100,0.01,200,0.05", 0.01 + 0.04 * above / 100.0),
        ("4,100,0.01,120,0.011,120,0.3,200,0.301", 0.3 + 1e-3 * (above - 20.0) / 80.0),
    ] {
        desk.ok(&format!(
            "point --hardening 0 --extension 4,{table} --final-stress 175 -o p --overwrite"
        ));
        let first = desk.column("p/curve.csv", "p").into_iter().find(|&p| p > 0.0).unwrap();
        assert_near(first, p, 1e-5);
        assert_near(*desk.column("p/curve.csv", "stress").last().unwrap(), 175.0, 1e-8);
    }
}

#[test]
fn its_folder_is_read_as_a_curve_and_its_input_is_kept() {
    let desk = Desk::new();
    desk.ok("point --increment 1e-6 --out p");
    assert_near(desk.json("stats p")["large"]["mean"].clone(), 45.861 + 0.1, 0.1);
    desk.ok("report p");
    assert!(desk.read("results/p-report/index.html").contains("Large drops"));

    desk.write("p/curve.csv", "e11\n1e-4\n");
    desk.refuses("point --path p/curve.csv -o p --overwrite", "would overwrite");
    assert_eq!(desk.read("p/curve.csv"), "e11\n1e-4\n");
}

#[test]
fn a_cycle_returns_to_its_amplitude() {
    let desk = Desk::new();
    desk.ok("point --cycles 1 --threshold 0 --hardening 0 --increment 1e-5 --out p");
    assert_near(*desk.column("p/curve.csv", "p").last().unwrap(), 1.5e-3 + 2.0 * 3e-3, 1e-10);
}

#[test]
fn a_path_from_a_file_mixes_stress_and_strain() {
    let desk = Desk::new();
    desk.write("path.csv", "E11 (%);s22;e12\n0,01;0;0\n0,01;50;1e-4\n");
    desk.ok("point --path path.csv --increment 1e-6 --out p");
    for (name, expected) in
        [("s11", 20.0 + 0.3 * 50.0), ("s22", 50.0), ("s33", 0.0), ("s12", 2e-4 * 200e3 / 2.6)]
    {
        assert_near(*desk.column("p/curve.csv", name).last().unwrap(), expected, 1e-8);
    }
    desk.write("twice.csv", "e11,s11\n1,2\n");
    desk.refuses("point --path twice.csv", "prescribed twice");
    desk.refuses("point --out p", "is not empty");
    desk.refuses("point --poisson 0.5", "Poisson's ratio");
}

#[test]
fn a_path_has_engineering_shears_and_no_other_columns() {
    let desk = Desk::new();
    desk.write("path.csv", "time,g12,e33,e23,s11,Remarks\n7,1e-4,1e-4,1e-4,10,load\n");
    desk.ok("point --path path.csv --increment 1e-5 --out p");
    for (name, expected) in [("g12", 1e-4), ("e33", 1e-4), ("g23", 2e-4), ("s11", 10.0)] {
        let column = desk.column("p/curve.csv", name);
        assert_eq!(column.len(), 10);
        assert_near(column[9], expected, 1e-9 * expected);
    }
    for (table, reason) in [
        ("e22,g11\n0,0\n", "\"g11\" is unknown"),
        ("e22,x12\n0,0\n", "\"x12\" is unknown"),
        ("1e-4\n", "there is no header"),
    ] {
        desk.write("path.csv", table);
        desk.refuses("point --path path.csv", reason);
    }
}

#[test]
fn a_path_may_come_through_a_pipe() {
    let desk = Desk::new();
    let (reader, mut writer) = std::io::pipe().unwrap();
    std::io::Write::write_all(&mut writer, b"e11\n1e-5\n").unwrap();
    drop(writer);
    let output = desk.command("point --path /dev/stdin --out p").stdin(reader).output().unwrap();
    assert!(output.status.success(), "{}", text(&output));
    assert_near(*desk.column("p/curve.csv", "s11").last().unwrap(), 2.0, 1e-9);
}

#[test]
fn with_a_back_stress_each_burst_ends_on_the_lower_surface_that_is_drawn() {
    let desk = Desk::new();
    desk.ok("point cyclic --hardening 0 --back-stress 50000,500 --final-strain 4e-3 --increment 1e-6 --out p");
    let [strain, stress, dp, lower, upper] =
        ["strain", "stress", "dp", "lower", "upper"].map(|name| desk.column("p/curve.csv", name));
    let bursts: Vec<usize> = (0..dp.len()).filter(|&row| dp[row] > 0.0).collect();
    assert!(bursts.len() > 100);
    for row in bursts {
        assert_near(stress[row].abs(), lower[row], 1e-8);
        assert_near(stress[row - 1].abs() + 0.1, upper[row - 1], 0.1001);
        if row < 4000 {
            assert_near(
                stress[row],
                200.0 - 100.0 * (-500.0 * (strain[row] - stress[row] / 200e3)).exp(),
                1e-7,
            );
        }
    }
}

#[test]
fn at_large_strain_the_curve_is_true_stress_over_logarithmic_strain() {
    let desk = Desk::new();
    desk.ok("point --large-strain --threshold 0 --final-strain -0.7 --increment 0.01 --out p");
    let kirchhoff: f64 = -(100.0 + 10e3 * 0.7) / 1.05;
    assert_near(desk.last("p")[1], kirchhoff / (0.4 * kirchhoff / 200e3).exp(), 1e-6);
    desk.ok("point shear --large-strain --threshold 0 --final-strain 0.5 --increment 0.01 --out s");
    assert_near(desk.last("s")[1], (100.0 + 10e3 * 0.5) / (1.0 + 10e3 * 2.6 / 600e3), 1e-6);
}

#[test]
fn a_nearly_incompressible_point_follows_henckys_law() {
    let desk = Desk::new();
    for poisson in [0.499, 0.49999] {
        let flags = "--increment 1e-6 --final-strain 2e-5 --out p --overwrite";
        desk.ok(&format!("point --large-strain --poisson {poisson} {flags}"));
        let [strain, stress] = ["strain", "stress"].map(|name| desk.column("p/curve.csv", name));
        assert_near(*strain.last().unwrap(), 2e-5, 1e-12);
        for (strain, stress) in strain.into_iter().zip(stress) {
            assert_near(stress, 200e3 * strain / ((1.0 - 2.0 * poisson) * strain).exp(), 1e-4);
        }
    }
}
