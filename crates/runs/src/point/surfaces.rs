//! Where a point's two yield surfaces lie, along its stress.

use super::driver::Driven;
use tdp::AnyLaw;
use tdp::nalgebra::Vector6;

/// The von Mises stresses at which the lower and the upper surface lie, on the side that the stress is on.
pub fn surfaces(
    law: &AnyLaw,
    Driven { point, back, slips, strain }: &Driven,
    direction: Option<Vector6<f64>>,
) -> [f64; 2] {
    let along = direction.map_or(point.stress, |n| n * n.dot(&point.stress).signum());
    let unit = tdp::Solid { stress: along, ..*point }.mises().max(f64::MIN_POSITIVE);
    let material = match law {
        AnyLaw::Mises(material) => material,
        AnyLaw::Crystal(crystal) => {
            let (own, axes) = (crystal.parameters(), crystal.axes(slips));
            let reach = |gap: f64| {
                let systems = own.lattice.systems().zip(slips.hardening);
                let each = systems.map(|(system, gain)| {
                    (own.strength + gain + gap) / system.schmid(&axes).dot(&along).abs()
                });
                Some(unit * each.fold(f64::INFINITY, f64::min))
                    .filter(|size| size.is_finite())
                    .unwrap_or(f64::NAN)
            };
            return [0.0, crystal.gap(&point.state)].map(reach);
        }
    };
    let volume =
        if material.has_logarithmic_strain() { strain.rows(0, 3).sum().exp() } else { 1.0 };
    let (radii, centres) = (material.surfaces(&point.state), material.centres(&point.state, back));
    [0, 1].map(|i| {
        let (centre, shears) = (&centres[i], centres[i].rows(3, 3).dot(&along.rows(3, 3)));
        let offset = 1.5 * (centre.dot(&along) + shears) / unit;
        let aside =
            (tdp::Solid { stress: *centre, ..*point }.mises().powi(2) - offset * offset).max(0.0);
        (offset + (radii[i] * radii[i] - aside).max(0.0).sqrt()) / volume
    })
}
