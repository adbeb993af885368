//! The strain that the solver gives the law.

#[derive(Clone, Copy, Default)]
pub enum Kinematics {
    #[default]
    Small,
    /// CalculiX's NLGEOM, with a law that takes the Green–Lagrange strain for a small one.
    Green,
    Large,
}
