! A crystal through the Fortran module, and through both of Abaqus's user files, which know it by
! its name. Sheared on one of its own systems, it has a closed form. A NaN fails each check.
program crystal
  use, intrinsic :: iso_c_binding
  use tdp
  include 'vaba_param.inc'
  integer, parameter :: wp = kind(x), nblock = 40
  ! Turned by 45 degrees about z, the crystal has [1 -1 0] along x, and so no shear but 12 and 13
  ! acts along it.
  real(8), parameter :: copper(11) = [168400d0, 121400d0, 75400d0, 4d1, 2d3, 1d0, 4d-4, 1d0, 45d0, 0d0, 0d0]
  ! The strain of a unit slip on (111), whose normal is (0, sqrt 2, 1)/sqrt 3.
  real(8), parameter :: schmid(6) = [0d0, 0d0, 0d0, sqrt(2d0/3), sqrt(1d0/3), 0d0]
  real(8), parameter :: shear = (168400d0 - 121400d0 + 75400d0)/3, load = 1.45d-3
  real(8), parameter :: slip = (shear*load - 40)/(shear + 2d3)
  real(8), parameter :: tolerance = merge(1d-10, 1d-5, wp == 8)
  character(len=80) :: name = 'TDP_CRYSTAL_COPPER'
  real(8) :: stress(6), state(56)

  call through_the_module()
  call check(stress, state, 1)
  call through_the_umat()
  call check(stress, state, 2)
  call through_the_vumat()
  call on_many_systems_with_no_trap()

contains

  subroutine check(stress, state, code)
    real(8), intent(in) :: stress(6), state(56)
    integer, intent(in) :: code
    if (.not. abs(dot_product(stress, schmid)/(40 + 2d3*slip) - 1) < tolerance) stop code
    if (.not. abs(state(1)/slip - 1) < tolerance) stop code + 10
    if (.not. (abs(state(19)/slip - 1) < tolerance .and. count(abs(state(17:28)) > 0) == 1)) stop code + 20
  end subroutine

  subroutine through_the_module()
    type(c_ptr) :: material
    character(len=200) :: message
    real(8) :: stiffness(6, 6)
    if (tdp_crystal_new(copper(1:10), material, message) /= TDP_BAD_CONSTANT) stop 31
    if (index(message, '11 are needed') == 0) stop 32
    if (tdp_crystal_new(copper, material) /= TDP_OK) stop 33
    if (tdp_material_state_size(material) /= 56) stop 33
    if (tdp_state_init(material, [0d0, 0d0, 0d0], state) /= TDP_OK) stop 34
    if (tdp_elastic_stiffness(material, TDP_SOLID, stiffness) /= TDP_OK) stop 35
    if (.not. abs(stiffness(4, 4) - (168400d0 - 121400d0)/2) < 1d-9) stop 36
    stress = 0
    if (tdp_update_in_place(material, TDP_PLANE_STRAIN, TDP_BY_POINT, 1, load*schmid, stress, state) &
        /= TDP_BAD_STRESS_STATE) stop 37
    if (tdp_update_in_place(material, TDP_SOLID, TDP_BY_POINT, 1, load*schmid, stress, state) /= TDP_OK) stop 38
    call tdp_material_free(material)
  end subroutine

  subroutine through_the_umat()
    real(8) :: tangent(36), u(9), s(4)
    stress = 0
    state = 0
    u = 0
    s = 1
    call umat(stress, state, tangent, s(1), s(2), s(3), s(3), u, u, s(3), u, load*schmid, u, s(3), s(3), s(3), &
              u, u, name, 3, 3, 6, 56, copper, 11, u, u, s(4), s(3), u, u, 1, 1, 1, 1, 1, 1)
  end subroutine

  subroutine on_many_systems_with_no_trap()
    type(c_ptr) :: material
    real(8) :: strain(6), constants(15), state(92)
    integer :: i, j
    do i = 0, 47
      constants = [copper(1:4), 2d3*mod(i, 2), 1.4d0, 4d-4*mod(i/2, 2), 1d0 + mod(i, 3), 0d0, 0d0, 0d0, &
                   1d0, 6d1*mod(i/4, 2), 5d1, 26d0*(i/24)]
      if (tdp_crystal_new(constants, material) /= TDP_OK) stop 51
      stress = 0
      state = 0
      do j = 1, 20
        strain = 6d-3*sin(j*[1d0, 2d0, 3d0, [4d0, 5d0, 6d0]*mod(i/12, 2)])
        if (tdp_update_in_place(material, TDP_SOLID, TDP_BY_POINT, 1, strain, stress, state) /= TDP_OK) stop 52
      end do
      if (.not. state(4) > 5) stop 53
      call tdp_material_free(material)
    end do
  end subroutine

  ! Here each point has its angles in its state, where annealing leaves them.
  subroutine through_the_vumat()
    real(wp) :: strain(nblock, 6), old_stress(nblock, 6), new_stress(nblock, 6), props(11)
    real(wp) :: old_state(nblock, 56), new_state(nblock, 56), u(nblock), time(1), energy(nblock, 2)
    integer :: point, lanneal
    props = real([copper(1:8), 0d0, 0d0, 0d0], wp)
    strain = spread(real(load*schmid([1, 2, 3, 4, 6, 5])/2, wp), 1, nblock)
    old_stress = 0
    old_state = 0
    old_state(:, 53) = 45
    u = 0
    time = 1
    do lanneal = 0, 1
      call vumat(nblock, 3, 3, 56, 0, 11, lanneal, time, time, time, name, u, u, props, u, strain, u, u, u, u, u, &
                 old_stress, old_state, u, u, u, u, u, u, new_stress, new_state, energy(:, 1), energy(:, 2))
      do point = 1, merge(nblock, 0, lanneal == 0)
        call check(real(new_stress(point, [1, 2, 3, 4, 6, 5]), 8), real(new_state(point, :), 8), 3)
      end do
      old_state = new_state
    end do
    if (.not. (all(abs(new_state(:, 1:52)) <= 0) .and. all(abs(new_state(:, 53) - 45) <= 0))) stop 41
  end subroutine
end program
