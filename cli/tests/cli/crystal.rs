//! A crystal's point and its decks, with no solver.

use crate::support::*;

/// m : C : m + h, times Δγ_min
const GAP: f64 = ((168_400.0 - 121_400.0 + 75_400.0) / 3.0 + 2000.0) * 4e-4;

#[test]
fn a_point_gives_the_known_moduli_and_first_bursts() {
    let desk = Desk::new();
    for (flags, modulus, factor, systems) in [
        ("--direction 1,0,0", 66_688.75, 0.408_248, 8),
        ("--direction 0,-1,1", 130_337.57, 0.408_248, 4),
        ("--direction 1,1,1", 191_149.69, 0.272_166, 6),
        ("--direction 1,1,1 --lattice bcc112", 191_149.69, 0.314_270, 3),
        ("--angles 45,0,0 --lattice bcc", 130_337.57, 0.408_248, 4),
        ("--crystal", 130_337.57, 0.466_569, 1),
    ] {
        let said = desk.ok(&format!("point {flags} --final-strain 2.2e-3 --out point --overwrite"));
        assert_eq!(said.matches(")[").count(), systems, "{said}");
        let [strain, stress, slip, upper] =
            ["strain", "stress", "dp", "upper"].map(|name| desk.column("point/curve.csv", name));
        let burst = slip.iter().position(|&slip| slip > 0.0).unwrap();
        assert_near(stress[0] / strain[0], modulus, 0.01);
        assert_near(upper[0], (40.0 + GAP) / factor, 1e-3);
        assert_near(stress[burst - 1], (40.0 + GAP) / factor - 0.01, 0.011);
        if systems == 1 {
            assert_near(slip[burst], 5.6366e-4, 3e-7);
            assert_near(stress[burst - 1] - stress[burst], 34.277, 0.02);
            assert_eq!(desk.column("point/curve.csv", "gamma5")[burst].abs(), slip[burst]);
        }
    }
}

#[test]
fn single_slip_saturates_as_its_closed_form_in_increments_of_any_size() {
    let desk = Desk::new();
    for increment in [1e-4, 0.05] {
        desk.ok(&format!("point --latent 1.4 --threshold 0 --hardening 100 --extension 1,30,40 --final-strain 0.05 --increment {increment} --out point --overwrite"));
        let [slip, stress] =
            ["p", "stress"].map(|name| *desk.column("point/curve.csv", name).last().unwrap());
        assert_near(
            0.466_569_5 * stress,
            40.0 + 100.0 * slip + 30.0 * (1.0 - (-40.0 * slip).exp()),
            1e-4,
        );
        assert_near(stress / 130_337.57 + 0.466_569_5 * slip, 0.05, 1e-8);
    }
}

#[test]
fn a_point_finds_its_equilibrium_along_any_axis() {
    let (desk, mut random) = (Desk::new(), uniform(14));
    for case in 0..60 {
        let mut pick = |values: &[&'static str]| values[(random() * values.len() as f64) as usize];
        let direction = [0; 3]
            .map(|_| pick(&["0", "1", "1", "-1", "2", "3.7"]))
            .join(",")
            .replace("0,0,0", "0,0,1");
        let (loading, lattice) = (
            pick(&["uniaxial", "shear", "cyclic", "equibiaxial"]),
            pick(&["fcc", "bcc", "bcc112"]),
        );
        let [h, q, least] =
            [pick(&["0", "200", "2000"]), pick(&["0.9", "1", "1.4"]), pick(&["0", "4e-4", "4e-4"])];
        let increment = if case % 3 == 0 { 1e-3 } else { 2e-5 };
        desk.ok(&format!("point {loading} --lattice {lattice} --direction {direction} --hardening {h} --latent {q} --threshold {least} --increment {increment} --out point --overwrite"));
        let [mises, upper, free] =
            ["mises", "upper", "s33"].map(|name| desk.column("point/curve.csv", name));
        assert!(mises.iter().zip(upper).all(|(&stress, upper)| stress < upper * (1.0 + 1e-8)));
        assert!(
            free.iter().all(|stress| stress.abs() < 1e-8)
                && desk.column("point/curve.csv", "p").last() > Some(&0.0)
        );
    }
}

#[test]
fn flags_that_a_crystal_cannot_take_are_refused() {
    let desk = Desk::new();
    for (line, reason) in [
        ("deck crystal --yield-stress 100", "no --young, --poisson or --yield-stress"),
        ("point --lattice fcc --large-strain", "no large strain"),
        ("deck pillar --back-stress 1,1", "no back stress"),
        ("point --direction 0,0,0", "no direction"),
        ("point --cubic 1,2,3", "C12"),
        ("deck polycrystal --direction 1,1,1", "for a single crystal"),
        ("deck bar --seed 2", "--seed is for --grains"),
        ("deck bar --grains 11", "need a finer mesh"),
        ("deck pillar --thickness 2", "is round"),
        ("deck bar --crystal --control force", "needs --final-stress"),
    ] {
        desk.refuses(line, reason);
    }
    assert!(desk.files("").is_empty());
}

/// Each grain's [100] and [010].
fn distribution(desk: &Desk) -> Vec<Vec<f64>> {
    let numbers =
        |line: &str| line.split(',').skip(1).map(|cell| cell.trim().parse().unwrap()).collect();
    desk.read("deck/mesh.inp")
        .lines()
        .filter(|line| line.starts_with("GRAIN"))
        .map(numbers)
        .collect()
}

#[test]
fn grains_follow_their_seed_and_not_the_mesh_and_point_every_way() {
    let desk = Desk::new();
    let grains = |flags: &str| {
        desk.ok(&format!("deck bar --length 1 {flags} --out deck --overwrite"));
        let mut all = distribution(&desk);
        all.sort_by(|a, b| a[0].total_cmp(&b[0]));
        all
    };
    let few = grains("--size 0.1 --grains 9");
    assert!(few.len() == 9 && few == grains("--size 0.07 --grains 9"));
    assert!(few != grains("--size 0.1 --grains 9 --seed 2"));
    // Each component of a uniform direction is uniform from −1 to 1.
    let many = grains("--size 0.04 --grains 1000");
    for i in 0..6 {
        let moment =
            |power| many.iter().map(|axes| axes[i].powi(power)).sum::<f64>() / many.len() as f64;
        assert_near(moment(1), 0.0, 0.06);
        assert_near(moment(2), 1.0 / 3.0, 0.03);
    }
}

/// Two bricks along x, each its own set.
fn neper(version: &str, sections: &str) -> String {
    let node =
        |i: usize| format!("{} {} {} {}\n", i + 1, 2 * (i / 4), [0, 1, 1, 0][i % 4], i % 4 / 2);
    let nodes = String::from_iter((0..12).map(node));
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$MeshVersion\n{version}\n$EndMeshVersion\n$Nodes\n12\n{nodes}$EndNodes\n\
         $Elements\n2\n7 5 3 2 2 0 1 2 3 4 5 6 7 8\n8 5 3 1 1 0 5 6 7 8 9 10 11 12\n$EndElements\n{sections}"
    )
}

#[test]
fn nepers_orientations_are_read_in_every_form_and_convention() {
    let desk = Desk::new();
    let section =
        |kind: &str, rows: &str| format!("${kind}Orientations\n{rows}\n$End{kind}Orientations\n");
    // The example of Neper's manual, which is 30° about x.
    let forms = [
        ("rodrigues", "0.267949192 0 0"),
        ("euler-bunge", "0 30 0"),
        ("euler-kocks", "270 30 90"),
        ("euler-roe", "270 30 90"),
        ("rotmat", "1 0 0 0 0.866025404 0.5 0 -0.5 0.866025404"),
        ("axis-angle", "1 0 0 30"),
        ("quaternion", "0.965925826 0.258819045 0 0"),
    ];
    let conventions = [
        ("2.3", ":passive", 0.5),
        ("2.2.3", ":active", 0.5),
        ("2.3", ":active", -0.5),
        ("2.2.3", ":passive", -0.5),
        ("2.3", "", 0.5),
    ];
    for ((form, values), (version, convention, sine)) in
        forms.into_iter().zip(conventions.into_iter().cycle())
    {
        let rows = format!("2 {form}{convention}\n1 {values}\n2 {values}");
        desk.write("own.msh", neper(version, &section("Elset", &rows)));
        desk.ok("deck polycrystal --mesh own.msh --out deck --overwrite");
        let expected = [1.0, 0.0, 0.0, 0.0, 0.866_025_404, sine];
        distribution(&desk)[0]
            .iter()
            .zip(expected)
            .for_each(|(&found, part)| assert_near(found, part, 1e-8));
    }

    let sets = section("Elset", "2 euler-bunge:passive\n1 0 0 0\n2 90 0 0");
    let own = section("Element", "2 euler-bunge:passive\n1 180 0 0\n2 90 0 0");
    for (sections, first_axes) in
        [(sets.clone(), [[0.0, 1.0], [1.0, 0.0]]), (sets.clone() + &own, [[-1.0, 0.0], [0.0, 1.0]])]
    {
        desk.write("own.msh", neper("2.3", &sections));
        desk.ok("deck polycrystal --mesh own.msh --out deck --overwrite");
        assert!(desk.read("deck/mesh.inp").contains("GRAIN1\n7\n"));
        assert_eq!(
            Vec::from_iter(distribution(&desk).iter().map(|axes| [axes[0], axes[1]])),
            first_axes
        );
    }
    for (sections, reason) in [
        (sets.replace("2 90 0 0", "3 90 0 0"), "element 7 has no orientation"),
        (sets.replace("euler-bunge", "miller"), "\"miller\""),
        (sets.replace("90", "nan"), "no rotation"),
        (sets.clone() + "$ElsetCrySym\nhexagonal\n$EndElsetCrySym\n", "hexagonal"),
    ] {
        desk.write("own.msh", neper("2.3", &sections));
        desk.refuses("deck polycrystal --mesh own.msh --out other", reason);
        assert!(
            desk.ok("deck bar --mesh own.msh --out deck --overwrite")
                .contains("only a crystal takes")
        );
    }
}

#[test]
fn a_pure_crystal_that_yields_far_below_its_peak_keeps_its_modulus() {
    let (desk, [modulus, factor]) = (Desk::new(), [130_337.57, 0.466_569]);
    let soft = "--critical-stress 1 --threshold 1e-5 --final-strain 0.01 --out point --overwrite";
    let drop = factor * modulus * (GAP / 40.0) / (factor * factor * modulus + 2000.0);
    // The coarser has two elastic rows.
    for increment in [4e-7, 1e-5] {
        desk.ok(&format!("point {soft} --increment {increment}"));
        let stats = desk.json("stats point");
        assert_near(stats["young"].clone(), modulus, 1.0);
        assert_near(stats["proof_stress"].clone(), (1.0 + 2000.0 * 2e-3 / factor) / factor, 1.0);
        if increment < 1e-6 {
            assert_near(stats["large"]["mean"].clone(), drop, 0.06);
        }
    }

    // As a machine would record it.
    let mut random = uniform(3);
    let row = |i: u32| {
        let strain = 1e-6 * f64::from(i);
        let stress = (modulus * strain).min(5.0 + 4000.0 * strain) + 0.02 * (random() - 0.5);
        format!("{strain:.7},{stress:.3}\n")
    };
    desk.write("own.csv", "strain,stress\n".to_owned() + &String::from_iter((0..100_000).map(row)));
    assert_near(desk.json("stats own.csv")["young"].clone(), modulus, 0.01 * modulus);
}

#[test]
fn a_mesh_with_no_orientations_is_said_to_get_random_grains() {
    let desk = Desk::new();
    desk.ok("deck dogbone --out own");
    let said = |flags| desk.ok(&format!("deck polycrystal --overwrite {flags}"));
    assert!(said("--mesh own/mesh.inp").contains("60 random Voronoi grains"));
    assert!(
        !said("--mesh own/mesh.inp --grains 2").contains("Voronoi")
            && !said("").contains("Voronoi")
    );
}

#[test]
fn a_burst_under_a_prescribed_stress_is_not_said_to_drop() {
    let said = Desk::new().ok("point --direction 1,1,0 --final-stress 200");
    assert!(said.contains("First burst") && !said.contains("drops"), "{said}");
}
