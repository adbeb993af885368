!     tdp: time-discontinuous plasticity. MIT licence.
!
!     The user file for Abaqus/Explicit. It forwards to the library's
!     entry of the precision that vaba_param.inc selects. Only addresses
!     pass through, so every argument is declared as an array. A
!     material whose name starts with TDP_CRYSTAL is a crystal.
      subroutine vumat(nblock, ndir, nshr, nstatev, nfieldv, nprops,
     &  lanneal, a8, a9, a10, cmname, a12, a13, a14, a15, a16, a17, a18,
     &  a19, a20, a21, a22, a23, a24, a25, a26, a27, a28, a29, a30, a31,
     &  a32, a33)
      use, intrinsic :: iso_c_binding, only: c_char
      include 'vaba_param.inc'
      character(len=80) cmname
      dimension a8(*), a9(*), a10(*), a12(*), a13(*), a14(*), a15(*),
     &  a16(*), a17(*), a18(*), a19(*), a20(*), a21(*), a22(*), a23(*),
     &  a24(*), a25(*), a26(*), a27(*), a28(*), a29(*), a30(*), a31(*),
     &  a32(*), a33(*)
      abstract interface
        subroutine forward(n1, n2, n3, n4, n5, n6, n7, a8, a9, a10,
     &    cmname, a12, a13, a14, a15, a16, a17, a18, a19, a20, a21, a22,
     &    a23, a24, a25, a26, a27, a28, a29, a30, a31, a32, a33) bind(c)
        import :: c_char
        type(*) :: n1, n2, n3, n4, n5, n6, n7
        character(kind=c_char) cmname(*)
        type(*), dimension(*) :: a8, a9, a10, a12, a13, a14, a15, a16,
     &    a17, a18, a19, a20, a21, a22, a23, a24, a25, a26, a27, a28,
     &    a29, a30, a31, a32, a33
        end subroutine
      end interface
      procedure(forward), bind(c) :: tdp_vumat, tdp_vumat_single,
     &  tdp_crystal_vumat, tdp_crystal_vumat_single
      procedure(forward), pointer :: chosen
      if (storage_size(a8(1)) == 64) then
        chosen => tdp_vumat
        if (cmname(1:11) == 'TDP_CRYSTAL') chosen => tdp_crystal_vumat
      else
        chosen => tdp_vumat_single
        if (cmname(1:11) == 'TDP_CRYSTAL')
     &    chosen => tdp_crystal_vumat_single
      end if
      call chosen(nblock, ndir, nshr, nstatev, nfieldv, nprops,
     &  lanneal, a8, a9, a10, cmname, a12, a13, a14, a15, a16, a17, a18,
     &  a19, a20, a21, a22, a23, a24, a25, a26, a27, a28, a29, a30, a31,
     &  a32, a33)
      end subroutine
