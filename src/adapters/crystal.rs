//! The crystal's entries. Each has the arguments of its twin for von Mises, as `build.rs` declares.

use super::{calculix, umat, vumat};
use crate::model::crystal::lattice::MOST_SYSTEMS;
use crate::model::law::FIRST_INTERNAL;
use crate::{Crystal, Slips};

const MOST_VARIABLES: usize = FIRST_INTERNAL + Slips::size(MOST_SYSTEMS);

macro_rules! entry {
    ($name:ident($($argument:ident)*) $body:block) => {
        /// # Safety
        /// As for its twin, with the crystal's state variables.
        #[unsafe(no_mangle)]
        #[allow(non_snake_case, unused_variables)]
        pub unsafe extern "C" fn $name($($argument: *mut libc::c_void),*) {
            // SAFETY: the same contract, and every argument is a pointer.
            unsafe { $body }
        }
    };
}

/// A struct whose fields are the arguments of their names, and then others.
macro_rules! gather {
    ($kind:path { $($field:ident)* $(, $other:ident: $value:expr)* }) => {{
        use $kind as Kind;
        Kind { $($field: $field.cast(),)* $($other: $value),* }
    }};
}

entry!(tdp_crystal_umat(
    stress statev ddsdde sse spd scd rpl ddsddt drplde drpldt stran dstran time dtime temp dtemp
    predef dpred cmname ndi nshr ntens nstatv props nprops coords drot pnewdt celent dfgrd0 dfgrd1
    noel npt layer kspt kstep kinc
) {
    gather!(umat::Call {
        stress statev ddsdde sse spd dstran ndi nshr ntens nstatv props nprops coords drot pnewdt
        noel npt, gradients: gather!(umat::Gradients { cmname dfgrd0 dfgrd1 })
    })
    .answer_for_any_crystal()
});

entry!(CRYSTAL(
    amat iel iint kode elconloc emec emec0 beta xokl voj xkl vj ithermal t1l dtime time ttime icmd
    ielas mi nstate xstateini xstate stre stiff iorien pgauss orab pnewdt ipkon
) {
    gather!(calculix::Call {
        iel iint kode elconloc emec emec0 beta xokl xkl ttime icmd ielas mi nstate xstateini xstate
        stre stiff iorien pgauss orab pnewdt
    })
    .answer_for_a_crystal()
});

macro_rules! explicit {
    ($name:ident, $real:ty, |$block:ident, $shared:ident| $answer:expr) => {
        entry!($name(
            nblock ndir nshr nstatev nfieldv nprops lanneal step_time total_time dt cmname
            coordinates char_length props density strain rel_spin_inc temp_old stretch_old
            defgrad_old field_old old_stress old_state old_internal old_inelastic temp_new
            stretch_new defgrad_new field_new stress state internal inelastic
        ) {
            let $block: vumat::Block<$real> = gather!(vumat::Block {
                coordinates density strain old_stress old_state stress state,
                old_energies: [old_internal.cast(), old_inelastic.cast()],
                energies: [internal.cast(), inelastic.cast()]
            });
            let $shared = gather!(vumat::Shared {
                nblock ndir nshr nstatev nprops lanneal step_time total_time props
            });
            $answer
        });
    };
}

explicit!(tdp_crystal_vumat, f64, |block, shared| block.answer::<Crystal>(&shared));
explicit!(tdp_crystal_vumat_single, f32, |block, shared| {
    block.answer::<Crystal, MOST_VARIABLES>(&shared, &mut [0.0; _])
});
