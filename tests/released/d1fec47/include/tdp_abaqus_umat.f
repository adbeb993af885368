!     tdp: time-discontinuous plasticity. MIT licence.
!
!     The user file for Abaqus/Standard. It forwards to the library,
!     which must be on the link line. The compiler gives UMAT whichever
!     name this platform's Abaqus looks for. A material whose name starts
!     with TDP_CRYSTAL is a crystal.
      subroutine umat(stress, statev, ddsdde, sse, spd, scd, rpl,
     &  ddsddt, drplde, drpldt, stran, dstran, time, dtime, temp, dtemp,
     &  predef, dpred, cmname, ndi, nshr, ntens, nstatv, props, nprops,
     &  coords, drot, pnewdt, celent, dfgrd0, dfgrd1, noel, npt, layer,
     &  kspt, kstep, kinc)
      use, intrinsic :: iso_c_binding
      implicit none
      character(len=80) cmname
      integer(c_int32_t) ndi, nshr, ntens, nstatv, nprops, noel, npt,
     &  layer, kspt, kstep, kinc
      real(c_double) stress(*), statev(*), ddsdde(*), sse, spd, scd,
     &  rpl, ddsddt(*), drplde(*), drpldt, stran(*), dstran(*), time(*),
     &  dtime, temp, dtemp, predef(*), dpred(*), props(*), coords(*),
     &  drot(*), pnewdt, celent, dfgrd0(*), dfgrd1(*)
      abstract interface
        subroutine forward(stress, statev, ddsdde, sse, spd, scd, rpl,
     &    ddsddt, drplde, drpldt, stran, dstran, time, dtime, temp,
     &    dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv, props,
     &    nprops, coords, drot, pnewdt, celent, dfgrd0, dfgrd1, noel,
     &    npt, layer, kspt, kstep, kinc) bind(c)
        import
        character(kind=c_char) cmname(*)
        integer(c_int32_t) ndi, nshr, ntens, nstatv, nprops, noel, npt,
     &    layer, kspt, kstep, kinc
        real(c_double) stress(*), statev(*), ddsdde(*), sse, spd, scd,
     &    rpl, ddsddt(*), drplde(*), drpldt, stran(*), dstran(*),
     &    time(*), dtime, temp, dtemp, predef(*), dpred(*), props(*),
     &    coords(*), drot(*), pnewdt, celent, dfgrd0(*), dfgrd1(*)
        end subroutine
      end interface
      procedure(forward), bind(c) :: tdp_umat, tdp_crystal_umat
      procedure(forward), pointer :: chosen
      chosen => tdp_umat
      if (cmname(1:11) == 'TDP_CRYSTAL') chosen => tdp_crystal_umat
      call chosen(stress, statev, ddsdde, sse, spd, scd, rpl,
     &  ddsddt, drplde, drpldt, stran, dstran, time, dtime, temp, dtemp,
     &  predef, dpred, cmname, ndi, nshr, ntens, nstatv, props, nprops,
     &  coords, drot, pnewdt, celent, dfgrd0, dfgrd1, noel, npt, layer,
     &  kspt, kstep, kinc)
      end subroutine
