! tdp: time-discontinuous plasticity. MIT licence.
!
! The C interface of tdp.h for Fortran 2008; see there for each routine's contract.
! Compile this file with your own compiler, and link with -ltdp.
module tdp
  use, intrinsic :: iso_c_binding
  implicit none
  private

  public :: tdp_material_new, tdp_material_free, tdp_state_init, tdp_elastic_stiffness
  public :: tdp_update, tdp_update_batch, tdp_update_in_place, tdp_break_cycles
  public :: tdp_material_state_size, tdp_deform, tdp_deform_batch
  public :: tdp_status_message, tdp_version, tdp_vector_path, tdp_umat
  public :: tdp_crystal_new, tdp_crystal_umat

  integer(c_int32_t), parameter, public :: TDP_STATE_SIZE = 12

  integer(c_int32_t), parameter, public :: TDP_OK = 0
  integer(c_int32_t), parameter, public :: TDP_BAD_CONSTANT = 1
  integer(c_int32_t), parameter, public :: TDP_BAD_STATE_SIZE = 2
  integer(c_int32_t), parameter, public :: TDP_BAD_STRESS_STATE = 3
  integer(c_int32_t), parameter, public :: TDP_NULL_POINTER = 4
  integer(c_int32_t), parameter, public :: TDP_BAD_STRAIN = 5
  integer(c_int32_t), parameter, public :: TDP_BAD_STRESS = 6
  integer(c_int32_t), parameter, public :: TDP_BAD_STATE = 7
  integer(c_int32_t), parameter, public :: TDP_THRESHOLD_NOT_DRAWN = 8
  integer(c_int32_t), parameter, public :: TDP_OVERFLOW = 9
  integer(c_int32_t), parameter, public :: TDP_BAD_ARGUMENT = 10
  integer(c_int32_t), parameter, public :: TDP_INTERNAL_ERROR = 11
  integer(c_int32_t), parameter, public :: TDP_UNSUPPORTED = 12
  integer(c_int32_t), parameter, public :: TDP_NOT_CONVERGED = 13

  integer(c_int32_t), parameter, public :: TDP_CAUCHY = 0
  integer(c_int32_t), parameter, public :: TDP_PIOLA = 1

  integer(c_int32_t), parameter, public :: TDP_SOLID = 33
  integer(c_int32_t), parameter, public :: TDP_PLANE_STRAIN = 31
  integer(c_int32_t), parameter, public :: TDP_PLANE_STRESS = 21
  integer(c_int32_t), parameter, public :: TDP_AXISYMMETRIC_SHELL = 20
  integer(c_int32_t), parameter, public :: TDP_BEAM = 12
  integer(c_int32_t), parameter, public :: TDP_PLANE_BEAM = 11
  integer(c_int32_t), parameter, public :: TDP_TRUSS = 10

  ! array(points, components)
  integer(c_int32_t), parameter, public :: TDP_BY_COMPONENT = 0
  ! array(components, points)
  integer(c_int32_t), parameter, public :: TDP_BY_POINT = 1

  interface
    subroutine tdp_material_free(material) bind(c)
      import
      type(c_ptr), value :: material
    end subroutine

    integer(c_size_t) function tdp_material_state_size(material) bind(c)
      import
      type(c_ptr), value :: material
    end function

    integer(c_int32_t) function c_deform_batch(material, stress_state, measure, layout, points, &
                                               old_gradient, new_gradient, old_state, stress, &
                                               new_state, tangent, statuses, threads) &
      bind(c, name='tdp_deform_batch')
      import
      type(c_ptr), value :: material, tangent, statuses
      integer(c_int32_t), value :: stress_state, measure, layout, threads
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: old_gradient(*), new_gradient(*), old_state(*)
      real(c_double), intent(inout) :: stress(*), new_state(*)
    end function

    integer(c_int32_t) function tdp_state_init(material, position, state) bind(c)
      import
      type(c_ptr), value :: material
      real(c_double), intent(in) :: position(3)
      real(c_double), intent(out) :: state(*)
    end function

    integer(c_int32_t) function tdp_elastic_stiffness(material, stress_state, stiffness) bind(c)
      import
      type(c_ptr), value :: material
      integer(c_int32_t), value :: stress_state
      real(c_double), intent(out) :: stiffness(*)
    end function

    ! `points` is an integer(c_size_t).
    integer(c_int32_t) function tdp_break_cycles(material, stress_state, layout, points, &
                                                 old_stress, old_state, new_stress, new_state, &
                                                 tangent) bind(c)
      import
      type(c_ptr), value :: material
      integer(c_int32_t), value :: stress_state, layout
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: old_stress(*), old_state(*), new_stress(*), new_state(*)
      real(c_double), intent(inout) :: tangent(*)
    end function

    subroutine tdp_umat(stress, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, &
                        stran, dstran, time, dtime, temp, dtemp, predef, dpred, cmname, ndi, &
                        nshr, ntens, nstatv, props, nprops, coords, drot, pnewdt, celent, &
                        dfgrd0, dfgrd1, noel, npt, layer, kspt, kstep, kinc) bind(c)
      import
      real(c_double), intent(inout) :: stress(*), statev(*), ddsdde(*), sse, spd, scd, rpl
      real(c_double), intent(inout) :: ddsddt(*), drplde(*), drpldt, pnewdt
      real(c_double), intent(in) :: stran(*), dstran(*), time(*), dtime, temp, dtemp, predef(*)
      real(c_double), intent(in) :: dpred(*), props(*), coords(*), drot(*), celent
      real(c_double), intent(in) :: dfgrd0(*), dfgrd1(*)
      character(kind=c_char), intent(in) :: cmname(*)
      integer(c_int32_t), intent(in) :: ndi, nshr, ntens, nstatv, nprops, noel, npt, layer, kspt
      integer(c_int32_t), intent(in) :: kstep, kinc
    end subroutine

    integer(c_int32_t) function c_material_new(constants, count, material, message, size) &
      bind(c, name='tdp_material_new')
      import
      real(c_double), intent(in) :: constants(*)
      integer(c_size_t), value :: count, size
      type(c_ptr), intent(out) :: material
      character(kind=c_char), intent(out) :: message(*)
    end function

    integer(c_int32_t) function c_update_batch(material, stress_state, layout, points, strain, &
                                               old_stress, old_state, new_stress, new_state, &
                                               tangent, statuses, threads) &
      bind(c, name='tdp_update_batch')
      import
      type(c_ptr), value :: material, old_stress, old_state, new_stress, new_state
      type(c_ptr), value :: tangent, statuses
      integer(c_int32_t), value :: stress_state, layout, threads
      integer(c_size_t), value :: points
      real(c_double), intent(in) :: strain(*)
    end function

    type(c_ptr) function c_status_message(status) bind(c, name='tdp_status_message')
      import
      integer(c_int32_t), value :: status
    end function

    type(c_ptr) function c_version() bind(c, name='tdp_version')
      import
    end function

    type(c_ptr) function c_vector_path() bind(c, name='tdp_vector_path')
      import
    end function
  end interface

  procedure(tdp_umat), bind(c) :: tdp_crystal_umat
  procedure(c_material_new), bind(c, name='tdp_crystal_new') :: c_crystal_new

contains

  integer function tdp_crystal_new(constants, material, message) result(status)
    real(c_double), intent(in) :: constants(:)
    type(c_ptr), intent(out) :: material
    character(len=*), intent(out), optional :: message
    status = construct(c_crystal_new, constants, material, message)
  end function

  integer function tdp_material_new(constants, material, message) result(status)
    real(c_double), intent(in) :: constants(:)
    type(c_ptr), intent(out) :: material
    character(len=*), intent(out), optional :: message
    status = construct(c_material_new, constants, material, message)
  end function

  integer function construct(c_new, constants, material, message) result(status)
    procedure(c_material_new) :: c_new
    real(c_double), intent(in) :: constants(:)
    type(c_ptr), intent(out) :: material
    character(len=*), intent(out), optional :: message
    character(kind=c_char), target :: buffer(256)
    status = c_new(constants, size(constants, kind=c_size_t), material, buffer, &
                   size(buffer, kind=c_size_t))
    if (present(message)) message = text(c_loc(buffer))
  end function

  integer function tdp_update(material, stress_state, strain_increment, old_stress, old_state, &
                              new_stress, new_state, tangent) result(status)
    type(c_ptr), intent(in) :: material
    integer(c_int32_t), intent(in) :: stress_state
    real(c_double), intent(in) :: strain_increment(*), old_stress(*), old_state(*)
    real(c_double), intent(inout) :: new_stress(*), new_state(*)
    real(c_double), intent(inout), optional :: tangent(*)
    status = tdp_update_batch(material, stress_state, TDP_BY_POINT, 1, strain_increment, &
                              old_stress, old_state, new_stress, new_state, tangent)
  end function

  integer function tdp_update_batch(material, stress_state, layout, points, strain_increment, &
                                    old_stress, old_state, new_stress, new_state, tangent, &
                                    statuses, threads) result(status)
    type(c_ptr), intent(in) :: material
    integer(c_int32_t), intent(in) :: stress_state, layout
    integer, intent(in) :: points
    real(c_double), intent(in) :: strain_increment(*)
    real(c_double), intent(in), target :: old_stress(*), old_state(*)
    real(c_double), intent(inout), target :: new_stress(*), new_state(*)
    real(c_double), intent(inout), optional :: tangent(*)
    integer(c_int32_t), intent(inout), optional :: statuses(*)
    integer, intent(in), optional :: threads
    status = update(material, stress_state, layout, points, strain_increment, c_loc(old_stress), &
                    c_loc(old_state), c_loc(new_stress), c_loc(new_state), tangent, statuses, threads)
  end function

  ! Fortran forbids passing one array as both the old and the new.
  integer function tdp_update_in_place(material, stress_state, layout, points, strain_increment, &
                                       stress, state, tangent, statuses, threads) result(status)
    type(c_ptr), intent(in) :: material
    integer(c_int32_t), intent(in) :: stress_state, layout
    integer, intent(in) :: points
    real(c_double), intent(in) :: strain_increment(*)
    real(c_double), intent(inout), target :: stress(*), state(*)
    real(c_double), intent(inout), optional :: tangent(*)
    integer(c_int32_t), intent(inout), optional :: statuses(*)
    integer, intent(in), optional :: threads
    status = update(material, stress_state, layout, points, strain_increment, c_loc(stress), &
                    c_loc(state), c_loc(stress), c_loc(state), tangent, statuses, threads)
  end function

  integer function update(material, stress_state, layout, points, strain, old_stress, old_state, &
                          new_stress, new_state, tangent, statuses, threads) result(status)
    type(c_ptr), intent(in) :: material, old_stress, old_state, new_stress, new_state
    integer(c_int32_t), intent(in) :: stress_state, layout
    integer, intent(in) :: points
    real(c_double), intent(in) :: strain(*)
    real(c_double), intent(inout), optional, target :: tangent(*)
    integer(c_int32_t), intent(inout), optional, target :: statuses(*)
    integer, intent(in), optional :: threads
    type(c_ptr) :: tangent_at, statuses_at
    integer(c_int32_t) :: thread_count
    call optional_arguments(tangent, statuses, threads, tangent_at, statuses_at, thread_count)
    status = c_update_batch(material, stress_state, layout, int(points, c_size_t), strain, &
                            old_stress, old_state, new_stress, new_state, tangent_at, &
                            statuses_at, thread_count)
  end function

  integer function tdp_deform(material, stress_state, measure, old_gradient, new_gradient, &
                              old_state, stress, new_state, tangent) result(status)
    type(c_ptr), intent(in) :: material
    integer(c_int32_t), intent(in) :: stress_state, measure
    real(c_double), intent(in) :: old_gradient(3, 3), new_gradient(3, 3), old_state(*)
    real(c_double), intent(inout) :: stress(*), new_state(*)
    real(c_double), intent(inout), optional :: tangent(*)
    status = tdp_deform_batch(material, stress_state, measure, TDP_BY_POINT, 1, old_gradient, &
                              new_gradient, old_state, stress, new_state, tangent)
  end function

  integer function tdp_deform_batch(material, stress_state, measure, layout, points, old_gradient, &
                                    new_gradient, old_state, stress, new_state, tangent, statuses, &
                                    threads) result(status)
    type(c_ptr), intent(in) :: material
    integer(c_int32_t), intent(in) :: stress_state, measure, layout
    integer, intent(in) :: points
    real(c_double), intent(in) :: old_gradient(*), new_gradient(*), old_state(*)
    real(c_double), intent(inout) :: stress(*), new_state(*)
    real(c_double), intent(inout), optional, target :: tangent(*)
    integer(c_int32_t), intent(inout), optional, target :: statuses(*)
    integer, intent(in), optional :: threads
    type(c_ptr) :: tangent_at, statuses_at
    integer(c_int32_t) :: thread_count
    call optional_arguments(tangent, statuses, threads, tangent_at, statuses_at, thread_count)
    status = c_deform_batch(material, stress_state, measure, layout, int(points, c_size_t), &
                            old_gradient, new_gradient, old_state, stress, new_state, tangent_at, &
                            statuses_at, thread_count)
  end function

  subroutine optional_arguments(tangent, statuses, threads, tangent_at, statuses_at, thread_count)
    real(c_double), intent(inout), optional, target :: tangent(*)
    integer(c_int32_t), intent(inout), optional, target :: statuses(*)
    integer, intent(in), optional :: threads
    type(c_ptr), intent(out) :: tangent_at, statuses_at
    integer(c_int32_t), intent(out) :: thread_count
    tangent_at = c_null_ptr
    statuses_at = c_null_ptr
    thread_count = 1
    if (present(tangent)) tangent_at = c_loc(tangent)
    if (present(statuses)) statuses_at = c_loc(statuses)
    if (present(threads)) thread_count = int(threads, c_int32_t)
  end subroutine

  function tdp_status_message(status) result(message)
    integer, intent(in) :: status
    character(len=:), allocatable :: message
    message = text(c_status_message(int(status, c_int32_t)))
  end function

  function tdp_version() result(version)
    character(len=:), allocatable :: version
    version = text(c_version())
  end function

  function tdp_vector_path() result(path)
    character(len=:), allocatable :: path
    path = text(c_vector_path())
  end function

  function text(pointer)
    type(c_ptr), intent(in) :: pointer
    character(len=:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    call c_f_pointer(pointer, letters, [256])
    text = ''
    do i = 1, size(letters)
      if (letters(i) == c_null_char) exit
      text = text//letters(i)
    end do
  end function
end module tdp
