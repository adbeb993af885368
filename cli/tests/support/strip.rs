//! Small specimens, written as a stranger would.

use tdp::nalgebra::{Matrix3, Rotation3, Vector3};

pub const MATERIAL: &str = "*MATERIAL, NAME=@TDP_MISES\n*USER MATERIAL, CONSTANTS=5\n\
    200000, 0.3, 100, 10000, 2e-4\n*DEPVAR\n16\n";
pub const CONTROLS: &str = "*CONTROLS, PARAMETERS=TIME INCREMENTATION\n2000, 2000, 2000, 2000, 2000, 2000\n\
    0.25, 0.5, 0.75, 0.85, , , 1.5\n*CONTROLS, PARAMETERS=FIELD\n1e-6, 1e-6, , , 1e-6\n";

/// Each station's x and width: a gauge of 1 by 0.5 from 3 to 9, between heads 3 wide.
pub const DOGBONE: [(f64, f64); 9] =
    [(0., 3.), (2., 3.), (3., 1.), (4.3, 1.), (6., 1.), (7.4, 1.), (9., 1.), (10., 3.), (12.5, 3.)];
pub const BAR: [(f64, f64); 6] = [(0., 1.), (2., 1.), (4., 1.), (6., 1.), (8., 1.), (10., 1.)];

/// Where a specimen is put, and how its nodes and elements are numbered.
pub struct Placing {
    pub rotation: Matrix3<f64>,
    pub origin: Vector3<f64>,
    pub scale: f64,
    /// Numbers are multiplied by this, modulo a prime.
    pub stride: usize,
}

impl Placing {
    pub fn plain() -> Self {
        Self { rotation: Matrix3::identity(), origin: Vector3::zeros(), scale: 1.0, stride: 1 }
    }

    pub fn random(random: &mut impl FnMut() -> f64) -> Self {
        let mut vector = || Vector3::from_fn(|_, _| 2.0 * random() - 1.0);
        let (turn, origin) = (3.0 * vector(), 1e3 * vector());
        let scale = 10f64.powf(8.0 * random() - 6.0);
        let stride = 2 + (random() * 900.0) as usize;
        Self { rotation: Rotation3::new(turn).into(), origin: origin * scale, scale, stride }
    }

    pub fn axis(&self) -> Vector3<f64> {
        self.rotation.column(0).into()
    }

    pub fn at(&self, point: [f64; 3]) -> Vector3<f64> {
        self.origin + self.rotation * Vector3::from(point) * self.scale
    }

    fn id(&self, number: usize) -> usize {
        number * self.stride % 997
    }

    /// A row of bricks 0.5 thick, with the nodes of station i in the set Si, and the sets LEFT and
    /// RIGHT at the ends. Nodes 1 to 4 are at the left, in the order (y, z) = −−, +−, ++, −+.
    pub fn bricks(&self, stations: &[(f64, f64)]) -> String {
        let mut text = String::new();
        for (i, &(x, width)) in stations.iter().enumerate() {
            text += &format!("*NODE, NSET=S{i}\n");
            for (k, [y, z]) in
                [[-0.5, 0.0], [0.5, 0.0], [0.5, 0.5], [-0.5, 0.5]].into_iter().enumerate()
            {
                let at = self.at([x, y * width, z]);
                text += &format!(
                    "{}, {:.12e}, {:.12e}, {:.12e}\n",
                    self.id(4 * i + k + 1),
                    at.x,
                    at.y,
                    at.z
                );
            }
        }
        text += "*ELEMENT, TYPE=C3D8, ELSET=EALL\n";
        let mut order: Vec<usize> = (1..stations.len()).collect();
        order.sort_by_key(|&i| self.id(i));
        for i in order {
            let nodes: Vec<String> =
                (1..=8).map(|k| self.id(4 * (i - 1) + k).to_string()).collect();
            text += &format!("{}, {}\n", self.id(i), nodes.join(", "));
        }
        text + &format!("*NSET, NSET=LEFT\nS0\n*NSET, NSET=RIGHT\nS{}\n", stations.len() - 1)
    }
}

/// The plain [`BAR`] of our material, free to contract, with more of a `model`, and its steps.
pub fn bar_with(model: &str, steps: &str) -> String {
    let section = "*SOLID SECTION, ELSET=EALL, MATERIAL=@TDP_MISES\n";
    format!(
        "{}{MATERIAL}{section}*BOUNDARY\n1, 2, 3\n2, 3, 3\n{model}{steps}",
        Placing::plain().bricks(&BAR)
    )
}

pub fn step(increments: usize, loads: &str) -> String {
    format!("*STEP, INC=9999\n*STATIC, DIRECT\n1, {increments}\n{CONTROLS}{loads}*END STEP\n")
}
