//! The names under which hosts look for the entries.
//!
//! Each has a module, and so an object in the static library, of its own: a host that defines
//! one of these names itself still links.

macro_rules! alias {
    ($module:ident: $name:ident = $entry:path, $($argument:ident)*) => {
        mod $module {
            /// # Safety
            /// As for the entry that it names.
            #[unsafe(no_mangle)]
            #[allow(non_snake_case)]
            pub unsafe extern "C" fn $name($($argument: *mut libc::c_void),*) {
                // SAFETY: the same contract, and every argument is a pointer.
                unsafe { $entry($($argument.cast()),*) }
            }
        }
    };
}

macro_rules! umat_aliases {
    ($($module:ident: $name:ident),*) => {$(
        alias!($module: $name = crate::adapters::umat::tdp_umat,
            stress statev ddsdde sse spd scd rpl ddsddt drplde drpldt stran dstran time dtime temp
            dtemp predef dpred cmname ndi nshr ntens nstatv props nprops coords drot pnewdt celent
            dfgrd0 dfgrd1 noel npt layer kspt kstep kinc);
    )*};
}

umat_aliases!(underscore: umat_, lower_case: umat, upper_case: UMAT);

macro_rules! vumat_aliases {
    ($($module:ident: $name:ident),*) => {$(
        alias!($module: $name = crate::adapters::vumat::tdp_vumat,
            nblock ndir nshr nstatev nfieldv nprops lanneal step_time total_time dt cmname coord_mp
            char_length props density strain_inc rel_spin_inc temp_old stretch_old defgrad_old
            field_old stress_old state_old ener_intern_old ener_inelas_old temp_new stretch_new
            defgrad_new field_new stress_new state_new ener_intern_new ener_inelas_new);
    )*};
}

vumat_aliases!(explicit: vumat_, explicit_lower_case: vumat);
