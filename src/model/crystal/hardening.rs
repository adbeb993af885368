//! Slip on one system raises its own critical resolved shear stress by h |Δγ|, and that of every
//! other by q h |Δγ|.
//!
//! h is the slope of R(Γ) = h₀ Γ + Q (1 − exp(−b Γ)), with Γ the slip summed over all systems.

/// Self and latent hardening.
#[derive(Clone, Copy, Debug)]
pub struct Hardening {
    /// h₀
    pub modulus: f64,
    /// q
    pub latent: f64,
    /// Q
    pub saturation: f64,
    /// b
    pub rate: f64,
}

impl Hardening {
    /// h at Γ = 0, where it is greatest.
    #[inline(always)]
    pub fn first(&self) -> f64 {
        self.modulus + self.saturation * self.rate
    }

    /// The mean h from Γ = `from` over a further `slip`, and its derivative by that slip.
    #[inline(always)]
    pub fn mean(&self, from: f64, slip: f64) -> [f64; 2] {
        let (fading, x) = (self.saturation * self.rate, self.rate * slip);
        if fading == 0.0 {
            return [self.modulus, 0.0];
        }
        let kept = if x > 0.0 { -(-x).exp_m1() / x } else { 1.0 };
        let slope = if x > 1e-5 { (1.0 - kept) / x - kept } else { x / 3.0 - 0.5 };
        let at_start = fading * (-self.rate * from).exp();
        [self.modulus + at_start * kept, at_start * self.rate * slope]
    }

    /// The slip that hardens a system, out of its `own` and the `total` of all.
    #[inline(always)]
    pub fn hardening_slip(&self, own: f64, total: f64) -> f64 {
        own + self.latent * (total - own)
    }
}
