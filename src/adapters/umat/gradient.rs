//! The UMAT's deformation gradients, and the hosts whose calls cannot be taken at large strain.

use crate::Error;
use crate::adapters::boundary::read;
use crate::deform::within;
use crate::model::increment::Increment;
use crate::model::log_strain::green;
use crate::model::stress_state::narrow;
use crate::model::tensor::engineering;
use libc::c_char;
use nalgebra::Matrix3;

#[derive(Clone, Copy)]
pub struct Gradients {
    pub cmname: *const c_char,
    pub dfgrd0: *const f64,
    pub dfgrd1: *const f64,
}

impl Gradients {
    /// Whether the two shear in the plane 13, and in no other.
    ///
    /// # Safety
    /// Each is null, or holds nine values.
    pub unsafe fn shear_in_13(&self) -> bool {
        // SAFETY: the caller's contract.
        let both = [self.dfgrd0, self.dfgrd1].map(|at| unsafe { read(at.cast::<[f64; 9]>(), "") });
        let has = |entries: &[usize]| {
            both.iter().flatten().any(|gradient| entries.iter().any(|&i| gradient[i] != 0.0))
        };
        has(&[2, 6]) && !has(&[1, 3, 5, 7])
    }

    /// The old and the new. The strain of `start` becomes theirs, to tell a coarse increment.
    ///
    /// # Safety
    /// Each pointer is null, or holds one character or nine values.
    pub unsafe fn read<const D: usize, const N: usize>(
        &self,
        start: &mut Increment<f64, N>,
    ) -> Result<[Matrix3<f64>; 2], Error> {
        // SAFETY: the caller's contract.
        let (name, old, new) = unsafe {
            let gradient =
                |at: *const f64, name| read(at.cast::<[[f64; 3]; 3]>(), name).map(Matrix3::from);
            (
                read(self.cmname.cast(), "CMNAME"),
                gradient(self.dfgrd0, "DFGRD0")?,
                gradient(self.dfgrd1, "DFGRD1")?,
            )
        };
        let refusal = if name == Ok(b'@') {
            "CalculiX takes another stress from a UMAT than Abaqus does; for the logarithmic strain (constant 31), use @TDP_MISES"
        } else if old == new && start.strain.iter().any(|strain| strain.abs() > 1e-12) {
            "DFGRD1 equals DFGRD0 while DSTRAN is not zero; the logarithmic strain (constant 31) needs the host's large-strain mode"
        } else if start.state.elastic_energy == 0.0 && start.stress != [0.0; N] {
            "the logarithmic strain (constant 31) takes no initial stress; preset a plastic strain of minus its elastic strain"
        } else {
            let step =
                within::<D, N>(&new) * within::<D, N>(&old).try_inverse().unwrap_or_default();
            start.strain = narrow::<D, N>(&engineering(&green(&step)));
            return Ok([old, new]);
        };
        Err(Error::Unsupported(refusal))
    }
}
