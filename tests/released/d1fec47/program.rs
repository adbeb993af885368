//! Uses every public item that this release added to the crate.

use std::fmt::Debug;
use tdp::nalgebra::{Matrix3, Matrix6, Vector1, Vector3, Vector6};
use tdp::{
    BackStresses, Batch, Crystal, CrystalParameters, CrystalPoint, Distribution, Error, Extension,
    Lattice, Layout, Material, Measure, SlipSystem, Slips, State, StressState, ThresholdField, Truss,
    axes_towards, bunge_angles, bunge_axes, cylindrical_axes,
};

const COPPER: CrystalParameters = CrystalParameters {
    moduli: [168400.0, 121400.0, 75400.0],
    strength: 40.0,
    hardening_modulus: 2000.0,
    latent_ratio: 1.0,
    threshold: 4e-4,
    lattice: Lattice::Fcc,
    angles: [45.0, 0.0, 0.0],
};
/// The shear modulus on a slip system.
const SHEAR: f64 = (168400.0 - 121400.0 + 75400.0) / 3.0;

#[track_caller]
fn close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() <= 1e-9, "{found} is not {expected}");
}

/// The traits that the types have. This only needs to compile.
const _: () = {
    const fn copied<T: Copy + Debug + Send + Sync>() {}
    const fn stored<T: Copy + Debug + Send + Sync + Default + PartialEq>() {}
    const fn named<T: Copy + Debug + Send + Sync + Eq>() {}
    copied::<(Crystal, CrystalParameters)>();
    stored::<(CrystalPoint, Slips, BackStresses)>();
    named::<(Lattice, SlipSystem, Measure)>();
};

#[test]
fn a_back_stress_saturates() -> Result<(), Error> {
    let material = Material::from_constants(&[200e3, 0.3, 100.0, 0.0, 2e-4])?.with_back_stresses(&[[5e4, 500.0]])?;
    assert_eq!(material.state_size(), 22);
    let (virgin, pull): (BackStresses, _) = ([[0.0; 6]; 4], Vector1::new(4e-3));
    let (point, back, tangent) = material.update_with_back_stresses(&Truss::default(), &virgin, &pull)?;
    let shift = 100.0 * (1.0 - (-500.0 * point.state.p).exp());
    close(point.stress[0], 100.0 + shift);
    close(1.5 * back[0][0], shift);
    close(material.monotonic_back_stress(point.state.p), shift);
    close(1.0 / tangent[0], 1.0 / 200e3 + 1.0 / (500.0 * (100.0 - shift)));
    let [lower, upper]: [Vector6<f64>; 2] = material.centres(&point.state, &back);
    close(lower[0], back[0][0]);
    close(upper[0], back[0][0] * (-500.0 * 2e-4_f64).exp());
    assert!(matches!(material.update(&point, &pull), Err(Error::Unsupported(_))));
    Ok(())
}

#[test]
fn a_large_stretch_has_both_stresses() -> Result<(), Error> {
    let small = Material::from_constants(&[200e3, 0.3, 100.0, 10e3, 2e-4])?;
    let material = small.with_logarithmic_strain();
    assert!(material.has_logarithmic_strain() && !small.has_logarithmic_strain());
    let (p, kirchhoff) = (0.4_f64, 4100.0);
    let [along, across] = [kirchhoff / 200e3 + p, -0.3 * kirchhoff / 200e3 - p / 2.0].map(f64::exp);
    let gradients = [Matrix3::identity(), Matrix3::from_diagonal(&Vector3::new(along, across, across))];
    for measure in [Measure::Cauchy, Measure::Piola] {
        let (point, _, _) = material.deform::<3, 6>(&State::default(), &BackStresses::default(), &gradients, measure)?;
        let divisor = match measure {
            Measure::Cauchy => along * across * across,
            Measure::Piola => along * along,
        };
        close(point.stress[0], kirchhoff / divisor);
    }
    Ok(())
}

#[test]
fn a_crystal_slips_on_the_system_that_is_sheared() -> Result<(), Error> {
    let crystal = Crystal::new(COPPER)?;
    let axes = crystal.axes(&Slips::default());
    let schmid: Vector6<f64> = Lattice::Fcc.system(2).schmid(&axes);
    let (strain, slip) = (1.45e-3 * schmid, (SHEAR * 1.45e-3 - 40.0) / (SHEAR + 2000.0));
    let virgin = crystal.initial_point([0.0; 3])?;
    close(crystal.stiffness(&virgin.slips)[(3, 3)], 23500.0);
    close(crystal.slip_stiffness(), SHEAR + 2000.0);
    close(crystal.gap(&virgin.state), (SHEAR + 2000.0) * 4e-4);

    let (CrystalPoint { stress, state, slips }, _): (_, Matrix6<f64>) = crystal.update(&virgin, &strain)?;
    let Slips { total, last, hardening, angles, resumes } = slips;
    close(stress.dot(&schmid), 40.0 + 2000.0 * slip);
    for found in [state.p, total[2], last[2], hardening[0] / 2000.0] {
        close(found, slip);
    }
    assert_eq!((angles, resumes, crystal.state_size()), ([0.0; 3], 0.0, 56));

    let constants = [168400.0, 121400.0, 75400.0, 40.0, 2000.0, 1.0, 4e-4, 1.0, 45.0, 0.0, 0.0];
    let (same, mut stress, mut state) = (Crystal::from_constants(&constants)?, [0.0; 6], [0.0; 56]);
    assert_eq!(format!("{:?}", same.parameters()), format!("{COPPER:?}"));
    same.update_batch(Batch::new(StressState::Solid, Layout::ByPoint, strain.as_slice(), &mut stress, &mut state))?;
    close(state[18], slip);
    Ok(())
}

#[test]
fn a_crystal_takes_saturation_and_a_field() -> Result<(), Error> {
    close(Crystal::new(COPPER)?.with_saturation(60.0, 50.0)?.slip_stiffness(), SHEAR + 2000.0 + 60.0 * 50.0);
    let field = ThresholdField { distribution: Distribution::Uniform { half_width: 0.5 }, cell_size: 1.0, seed: 7 };
    let drawn = Crystal::new(COPPER)?.with_field(field)?.initial_point([1.0, 2.0, 3.0])?.state.threshold;
    assert!((2e-4..6e-4).contains(&drawn) && drawn != 4e-4);
    Ok(())
}

#[test]
fn each_lattice_has_its_systems() {
    const FIRST: (usize, SlipSystem) = (Lattice::Fcc.count(), Lattice::Fcc.system(0));
    assert_eq!(FIRST.1.plane, [1_i8, 1, 1]);
    for (lattice, code, count) in [(Lattice::Fcc, 1, FIRST.0), (Lattice::Bcc, 2, 12), (Lattice::BccWith112, 3, 24)] {
        assert_eq!((lattice as i32, lattice.systems().count()), (code, count));
        assert_eq!(Lattice::from_code(f64::from(code)), Ok(lattice));
        for SlipSystem { plane, direction } in lattice.systems() {
            let [normal, along]: [Vector3<f64>; 2] = SlipSystem { plane, direction }.vectors(&Matrix3::identity());
            assert!(normal.dot(&along).abs() < 1e-12);
        }
    }
}

#[test]
fn orientations_are_rows_of_axes() {
    for (found, expected) in bunge_angles(&bunge_axes([40.0, 60.0, 20.0])).into_iter().zip([40.0, 60.0, 20.0]) {
        close(found, expected);
    }
    let quarter_turn = bunge_axes([90.0, 0.0, 0.0]);
    let towards = axes_towards(&Vector3::y(), &-Vector3::x());
    let cylindrical = cylindrical_axes(&[Vector3::zeros(), Vector3::z()], &Vector3::y());
    for axes in [towards, cylindrical] {
        assert!((axes.unwrap() - quarter_turn).norm() < 1e-12);
    }
}

#[test]
fn the_new_codes_and_errors() {
    let codes = [Extension::BackStresses, Extension::Beam, Extension::LogarithmicStrain];
    assert_eq!(codes.map(|code| code as i32), [5, 23, 31]);
    let not_solid = Error::NotSolid { components: 4_usize };
    for error in [not_solid, Error::Gradient { determinant: 0.0 }, Error::Unsupported("that"), Error::NotConverged] {
        assert!(!error.to_string().is_empty());
    }
}
