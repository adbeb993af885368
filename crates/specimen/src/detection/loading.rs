//! Finds the test in a loaded model, from how it responds.

use super::body::Body;
use super::frame::Frame;
use super::layout::Layout;
use super::load_path::{LoadPath, STEADY};
use super::overrides::Overrides;
use super::setup::Setup;
use super::uniaxiality::{self, Elasticity, Fault, Reading};
use super::{directions, unloaded};
use crate::mesh::Point;
use tdp::AnyLaw;
use tdp::nalgebra::Matrix3;
use tdp_base::sample::range;
use tdp_base::{Result, bail};

/// Another kind of loading does not matter under this share of the test's stress, and spoils it over the next.
const SLIGHT: f64 = 0.05;
const STRONG: f64 = 0.35;

/// The change in a model over one part of its loading.
pub struct Response {
    pub step: usize,
    pub displacements: Vec<Point>,
    /// Those that loads and supports put on each node.
    pub forces: Vec<Point>,
    /// The means, over each element, of the stress and of the square of the von Mises stress.
    pub stresses: Vec<(Matrix3<f64>, f64)>,
}

#[derive(Clone, Copy, Default)]
pub struct Material {
    pub elasticity: Option<Elasticity>,
    /// If it can flow.
    pub yield_stress: Option<f64>,
}

impl Material {
    /// `frame` is the element's local one.
    pub fn of(law: &AnyLaw, frame: &Matrix3<f64>) -> Self {
        let elasticity = match law {
            AnyLaw::Mises(material) => {
                let tdp::Parameters { young, poisson, .. } = material.parameters();
                Elasticity::Isotropic { young, poisson }
            }
            AnyLaw::Crystal(crystal) => {
                let axes = crystal.axes(&tdp::Slips::default()) * frame;
                Elasticity::Cubic(crystal.parameters().moduli, tdp::bunge_angles(&axes))
            }
        };
        Self { elasticity: Some(elasticity), yield_stress: Some(law.yield_stress()) }
    }
}

pub struct Model<'a> {
    pub body: Body<'a>,
    /// Each element's.
    pub materials: Vec<Material>,
    /// Whether the responses are those of every step while nothing flows. If not, they are
    /// glimpses of the start, of which one must look like a tensile test.
    pub elastic: bool,
}

pub enum LoadCell {
    /// The axial forces on these nodes, summed and times the factor.
    Nodes(Vec<usize>, f64),
    /// Springs or contact hide the force at both ends, so the gauge's mean stress gives it.
    MeanStress,
}

pub struct Test {
    pub layout: Layout,
    pub load_cell: LoadCell,
}

/// The test if there is one, and what to say of it. Flags that cannot give a true curve are an error.
pub fn identify(
    model: &Model,
    responses: &[Response],
    flags: &Overrides,
) -> Result<(Option<Test>, Setup)> {
    let body = &model.body;
    let mut strongest: Vec<&Response> = responses.iter().collect();
    strongest.sort_by(|a, b| model.mises_squared(b).total_cmp(&model.mises_squared(a)));
    strongest.dedup_by(|a, b| model.elastic && a.step == b.step);
    let mut first_failure = None;
    for response in strongest.into_iter().take(3) {
        let axes = flags.axis.map_or_else(
            || model.principal_axes(response),
            |given| vec![directions::as_given(body, &given.into())],
        );
        for axis in axes {
            let attempt = model.attempt(response, responses, &axis, flags);
            match attempt {
                Ok(Ok((test, setup))) => return Ok((Some(test), setup)),
                failure => drop(first_failure.get_or_insert(failure.map(Result::err))),
            }
        }
    }
    let fault = first_failure.transpose()?.flatten();
    let fault =
        fault.unwrap_or(Fault::Fatal("the solver gave no stresses to find the test from".into()));
    let reason = match fault {
        Fault::Fatal(reason) if flags.axis.is_some() || flags.gauge.is_some() => {
            bail!("the --axis or --gauge given can give no true curve: {reason}")
        }
        Fault::Fatal(reason) => reason,
        Fault::NotUniaxial(reason) => format!("{reason}; --axis asks for a curve all the same"),
    };
    Ok((None, without_curve(body, reason)))
}

/// With a frame for the maps.
pub fn without_curve(body: &Body, reason: String) -> Setup {
    let own = || directions::longest(body, directions::own_axes());
    let axis = unloaded::lengthwise(body).filter(|_| body.mesh.dimension() == 3);
    let is_long = |axis: &Point| own().is_some_and(|own| 2.0 * body.size(axis) > body.size(&own));
    let frame = axis
        .filter(is_long)
        .or_else(own)
        .map_or(Frame::default(), |axis| directions::frame(body, &axis));
    Setup { no_curve: Some(reason), ..Setup::in_frame(&frame) }
}

impl Model<'_> {
    /// The elements that can flow, or all if none can.
    fn specimen(&self) -> impl Iterator<Item = usize> {
        let flows = |i: &usize| self.materials[*i].yield_stress.is_some();
        let active = (0..self.materials.len()).filter(|&i| self.body.scales[i] > 0.0);
        let any = active.clone().any(|i| flows(&i));
        active.filter(move |i| !any || flows(i))
    }

    /// Its integral over the body.
    fn mises_squared(&self, response: &Response) -> f64 {
        response.stresses.iter().zip(&self.body.volumes).map(|((_, square), v)| square * v).sum()
    }

    /// Those of the mean stress, strongest first. The others serve where the grips squeeze hard.
    fn principal_axes(&self, response: &Response) -> Vec<Point> {
        if self.body.has_rings() {
            return vec![Point::y()];
        }
        let total: Matrix3<f64> =
            self.specimen().map(|i| response.stresses[i].0 * self.body.volumes[i]).sum();
        let eigen = total.symmetric_eigen();
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| eigen.eigenvalues[b].abs().total_cmp(&eigen.eigenvalues[a].abs()));
        order
            .map(|i| directions::of_stress(&self.body, &eigen.eigenvectors.column(i).into()))
            .to_vec()
    }

    fn attempt(
        &self,
        main: &Response,
        all: &[Response],
        axis: &Point,
        flags: &Overrides,
    ) -> Result<Result<(Test, Setup), Fault>> {
        let mesh = self.body.mesh;
        let along: Vec<f64> = mesh.points.iter().map(|point| point.dot(axis)).collect();
        let [low, high] =
            range(self.specimen().flat_map(|i| &mesh.elements[i].nodes).map(|&n| along[n]));
        if high - low <= 1e-9 * self.body.size(&Point::repeat(1.0)).abs() {
            return Ok(Err(Fault::NotUniaxial(
                "the model has no length along its greatest stress".into(),
            )));
        }
        let path = LoadPath::new(&along, &main.forces, axis);
        let span = path.as_ref().map(|path| [path.free[0].max(low), path.free[1].min(high)]);
        let span = span.filter(|[from, to]| to - from > 0.01 * (high - low)).unwrap_or([low, high]);
        let layout = Layout::new(&self.body, axis, span, flags)?;
        let [from, to] = layout.gauge.range;

        let side = path.as_ref().map_or(1.0, |path| path.side);
        let nodes = (0..along.len()).filter(|&node| side * (along[node] - from.midpoint(to)) > 0.0);
        let mut test =
            Test { layout, load_cell: LoadCell::Nodes(nodes.collect(), side * self.body.multiple) };
        let mut setup = test.layout.setup();
        let mut reading = self.read(&test, main);
        if reading.force.abs() < STEADY * reading.stress[(0, 0)].abs() {
            test.load_cell = LoadCell::MeanStress;
            reading = self.read(&test, main);
            setup.notes.push(
                "springs or contact hide the force, so the stress is the gauge's mean".into(),
            );
        } else if let Some(LoadPath { free: [start, end], .. }) =
            path.filter(|_| flags.gauge.is_some())
            && (from < start - STEADY * (to - from) || to > end + STEADY * (to - from))
        {
            let [start, end] = [start, end].map(tdp_base::text::short);
            return Ok(Err(Fault::Fatal(format!(
                "the gauge reaches into a grip; the force is constant only from {start} to {end}"
            ))));
        }

        let mut faults = reading.faults();
        let limit = self
            .specimen()
            .filter_map(|i| self.materials[i].yield_stress)
            .fold(reading.size(), f64::min);
        let is_plain = self.elastic && faults.is_empty();
        for other in all.iter().filter(|_| is_plain) {
            let other_reading = self.read(&test, other);
            let share = other_reading.size() / limit;
            let fault = other_reading.faults().into_iter().next().filter(|_| share > SLIGHT);
            let Some(Fault::Fatal(reason) | Fault::NotUniaxial(reason)) = fault else { continue };
            if share > STRONG {
                faults = vec![Fault::NotUniaxial(format!("in step {}, {reason}", other.step))];
                break;
            }
            setup
                .notes
                .push(format!("step {} loads the gauge a little in another way", other.step));
            setup.notes.dedup();
        }
        for fault in faults {
            match fault {
                Fault::NotUniaxial(reason) if flags.axis.is_some() => {
                    setup.notes.push(format!("this is no plain tensile test: {reason}"));
                }
                fault => return Ok(Err(fault)),
            }
        }
        if self.elastic {
            setup.slope = reading
                .slope()
                .map(|slope| slope * test.layout.gauge.section / test.layout.section);
            setup.notes.extend(reading.notes());
        }
        Ok(Ok((test, setup)))
    }

    fn read(&self, Test { layout, load_cell }: &Test, response: &Response) -> Reading {
        let (gauge, axis, rotation) = (&layout.gauge, layout.frame.axis, layout.frame.rotation());
        let inside = || gauge.shares.iter().copied().enumerate().filter(|(_, share)| *share > 0.0);
        let stress: Matrix3<f64> = inside().map(|(i, share)| response.stresses[i].0 * share).sum();
        let mut stress = rotation * stress * rotation.transpose();
        if self.body.has_rings() {
            // Around a ring, the shear cancels.
            stress = Matrix3::from_diagonal(&stress.diagonal());
        }
        let sideways =
            |(force, u): (&Point, &Point)| force.dot(u) - force.dot(&axis) * u.dot(&axis);
        let work: f64 = response.forces.iter().zip(&response.displacements).map(sideways).sum();
        let force = match load_cell {
            LoadCell::MeanStress => stress[(0, 0)],
            LoadCell::Nodes(nodes, factor) => {
                factor * nodes.iter().map(|&node| response.forces[node].dot(&axis)).sum::<f64>()
                    / gauge.section
            }
        };
        let materials = inside().map(|(i, share)| Some((self.materials[i].elasticity?, share)));
        let travel = response.displacements.iter().map(|u| u.norm()).fold(0.0, f64::max);
        Reading {
            axis,
            stress,
            mises: inside().map(|(i, share)| response.stresses[i].1 * share).sum::<f64>().sqrt(),
            force,
            strain: gauge
                .weights
                .iter()
                .map(|&(n, w)| w * response.displacements[n].dot(&axis))
                .sum(),
            sideways_work: self.body.multiple * work / self.mises_squared(response),
            travel: travel / layout.length,
            expected: materials
                .collect::<Option<Vec<_>>>()
                .filter(|_| self.elastic)
                .map(|all| uniaxiality::Expected::of(&all, &layout.frame)),
        }
    }
}
