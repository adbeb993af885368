//! A host's components: the stress state that they stand for, and where each belongs in it.

use super::call::Call;
use crate::adapters::boundary::read;
use crate::{Error, StressState};

/// For each of the host's, its place among those of the stress state.
type Places = &'static [Option<usize>];

/// 11, 22, 33, 12, 23, 13
const KRATOS: Places = &[Some(0), Some(1), Some(2), Some(3), Some(5), Some(4)];
/// r, θ, z and rz, as the components 11, 22, 33 and 13 of a solid.
const ELMER_AXISYMMETRIC: Places = &[Some(0), Some(1), Some(2), Some(4)];
/// 11, 22, 33, 12, with no stress in the third.
const CAST3M_PLANE_STRESS: Places = &[Some(0), Some(1), None, Some(2)];

#[derive(Clone, Copy)]
pub struct Components {
    pub stress_state: StressState,
    /// `None` if they are in our order.
    pub places: Option<Places>,
    /// NDI was Cast3M's code for the hypothesis, which AMITEX passes too.
    pub is_cast3m: bool,
}

impl Components {
    /// From NDI, NSHR and NTENS.
    ///
    /// # Safety
    /// Those three are null or readable.
    #[inline(always)]
    pub unsafe fn of(call: &Call) -> Result<Self, Error> {
        // SAFETY: the caller's contract.
        let (direct, shear, total) = unsafe {
            (read(call.ndi, "NDI")?, read(call.nshr, "NSHR")?, read(call.ntens, "NTENS")?)
        };
        if let Ok(stress_state) = StressState::new(direct, shear)
            && stress_state.components() as i32 == total
        {
            return Ok(Self { stress_state, places: None, is_cast3m: false });
        }
        // None of these adds up as Abaqus's do. Cast3M leaves NSHR at 0.
        let (stress_state, places) = match (direct, shear, total) {
            (2, 0 | 3, 6) => (StressState::Solid, None),
            (0 | -1 | -3, 0 | 1, 4) => (StressState::PlaneStrain, None),
            (-2, 0 | 1, 4) => (StressState::PlaneStress, Some(CAST3M_PLANE_STRESS)),
            _ => return Err(Error::StressState { direct, shear, total }),
        };
        Ok(Self { stress_state, places, is_cast3m: true })
    }

    #[inline(always)]
    pub fn with_swapped_shears(self) -> Self {
        if self.stress_state == StressState::Solid {
            Self { places: Some(KRATOS), ..self }
        } else {
            self
        }
    }

    /// For four components whose deformation gradient shears in the plane 13.
    #[inline(always)]
    pub fn with_shear_in_13(self) -> Self {
        Self { stress_state: StressState::Solid, places: Some(ELMER_AXISYMMETRIC), ..self }
    }
}

/// Lets `answer` work on copies in our order, with `n` components.
///
/// # Safety
/// STRESS and DSTRAN hold a value for each of the `places`, and DDSDDE one for each pair.
#[inline(never)]
pub unsafe fn in_our_order(
    host: &Call,
    (places, n): (Places, usize),
    answer: &dyn Fn(&Call) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut stress, mut strain, mut tangent) = ([0.0; 6], [0.0; 6], [0.0; 36]);
    // SAFETY: the caller's contract.
    unsafe {
        for (i, place) in places.iter().enumerate() {
            if let Some(ours) = *place {
                stress[ours] = host.stress.add(i).read_unaligned();
                strain[ours] = host.dstran.add(i).read_unaligned();
            }
        }
        let (dstran, ddsdde) = (strain.as_ptr(), tangent.as_mut_ptr());
        answer(&Call { stress: stress.as_mut_ptr(), dstran, ddsdde, ..*host })?;
        for (j, column) in places.iter().enumerate() {
            host.stress.add(j).write_unaligned(column.map_or(0.0, |ours| stress[ours]));
            for (i, row) in places.iter().enumerate() {
                let entry = row.zip(*column).map_or(0.0, |(row, column)| tangent[row + n * column]);
                host.ddsdde.add(i + places.len() * j).write_unaligned(entry);
            }
        }
    }
    Ok(())
}
