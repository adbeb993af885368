//! Drives the point along its path.

use super::control::Control;
use super::driver::{self, Driven, Driver};
use super::path::{Leg, Options};
use super::surfaces::surfaces;
use tdp::AnyLaw;
use tdp::nalgebra::Vector6;
use tdp_base::{Error, Result, bail};
use tdp_specimen::law::Kind;

pub struct PointTest {
    kind: Kind,
    constants: Vec<f64>,
    control: Control,
    legs: Vec<Leg>,
    /// Of the stress; none for a path from a file.
    direction: Option<Vector6<f64>>,
}

/// The point after an increment.
#[derive(Clone, Copy)]
pub struct Row {
    pub driven: Driven,
    /// The equivalent strain and stress; on a path from a file, its length and the von Mises stress.
    pub curve: [f64; 2],
    /// The von Mises stresses at which the lower and the upper surface lie.
    pub surfaces: [f64; 2],
}

impl PointTest {
    pub fn new(options: &Options) -> Result<Self> {
        options.check()?;
        let (kind, constants) = (options.material.kind(), options.material.constants()?);
        let (control, legs) = options.legs(driver::young(&kind.with(&constants)?))?;
        Ok(Self { kind, constants, control, legs, direction: options.direction() })
    }

    pub fn law(&self) -> Result<AnyLaw<'_>> {
        self.kind.with(&self.constants)
    }

    pub fn increments(&self) -> usize {
        self.legs.iter().map(|leg| leg.1).sum()
    }

    /// Before the first increment.
    pub fn start(&self) -> Result<Row> {
        let (law, mut driven) = (self.law()?, Driven::default());
        let state = match law {
            AnyLaw::Mises(material) => material.initial_state([0.0; 3]),
            AnyLaw::Crystal(crystal) => crystal.initial_point([0.0; 3]).map(|point| point.state),
        };
        driven.point.state = state.map_err(Error::of)?;
        Ok(Row { driven, curve: [0.0; 2], surfaces: surfaces(&law, &driven, self.direction) })
    }

    /// Each increment in turn. The rows after an error mean nothing.
    pub fn rows(&self) -> Result<impl Iterator<Item = Result<Row>>> {
        let (law, mut driven, mut travelled) = (self.law()?, self.start()?.driven, 0.0);
        let driver = Driver::new(&self.control, law);
        let starts = std::iter::once(Vector6::zeros()).chain(self.legs.iter().map(|leg| leg.0));
        let targets = starts.zip(&self.legs).flat_map(|(from, &(to, count))| {
            (1..=count).map(move |step| from.lerp(&to, step as f64 / count as f64))
        });
        Ok(targets.map(move |target| {
            let start = driven.strain;
            driven = driver.step(&driven, &target)?;
            let Driven { point, strain, .. } = driven;
            let change = strain - start;
            travelled +=
                (change.rows(0, 3).norm_squared() + 0.5 * change.rows(3, 3).norm_squared()).sqrt();
            let curve = self.direction.map_or([travelled, point.mises()], |n| {
                [n.dot(&strain), n.dot(&point.stress) / n.norm_squared()]
            });
            Ok(Row { driven, curve, surfaces: surfaces(&law, &driven, self.direction) })
        }))
    }

    /// The jump in p, and the drop in the von Mises stress.
    pub fn first_burst(&self) -> Result<[f64; 2]> {
        let mut before = 0.0;
        for row in self.rows()? {
            let point = row?.driven.point;
            if point.state.dp > 0.0 {
                return Ok([point.state.dp, before - point.mises()]);
            }
            before = point.mises();
        }
        bail!("the point never bursts")
    }
}
