! Drives VUMAT as Abaqus/Explicit does, and checks every increment against UMAT.
! The included file sets the precision. Each check is written so that a NaN fails it.
program explicit
  include 'vaba_param.inc'
  integer, parameter :: wp = kind(x), nblock = 141, nstatev = 29
  real(8), parameter :: paper(5) = [2d5, 0.25d0, 1d2, 1d4, 2d0**(-12)]
  real(8), parameter :: tolerance = merge(1d-11, 2d-6, wp == 8)
  real(wp), parameter :: density(nblock) = 0.5_wp
  real(wp), allocatable :: strain(:, :), old_stress(:, :), stress(:, :), props(:)
  real(wp) :: old_state(nblock, nstatev), state(nblock, nstatev), place(nblock, 3)
  real(wp) :: old_energy(nblock, 2), energy(nblock, 2)
  integer :: seed_size, i

  call random_seed(size=seed_size)
  call random_seed(put=[(i, i=1, seed_size)])
  call random_number(place)
  call follow(3, 3, paper, [1, 2, 3, 4, 6, 5])
  call follow(3, 3, [paper, 1d0, 80d0, 50d0, 13d0, 4d0, 0.25d0, 3d0], [1, 2, 3, 4, 6, 5])
  call follow(3, 3, [paper, 5d0, 2d0, 5d4, 5d2, 2d3, 0d0, 13d0, 4d0, 0.25d0, 3d0], [1, 2, 3, 4, 6, 5])
  call follow(1, 2, [paper, 22d0, 5d0, 1d0, 5d4, 5d2], [1, 2, 4])
  call advance(1, 1.0_wp, 1)
  if (.not. all(abs(state(:, 17:22)) <= 0)) stop 13
  props = real([paper, 31d0], wp)
  call advance(1, 1.0_wp, 0)
  if (.not. all(isnan(stress))) stop 14
  call follow(1, 3, paper, [1, 2, 3, 4])
  call follow(1, 2, [paper, 22d0], [1, 2, 4])
  call follow(1, 1, [paper, 23d0], [1, 4])
  call pull_a_beam()

  call advance(1, 1.0_wp, 1)
  if (.not. (all(abs(stress) <= 0) .and. all(abs(state(:, 4:12)) <= 0))) stop 10
  deallocate (strain, old_stress, stress, props)

contains

  ! `columns` gives the VUMAT's column for each of the UMAT's components.
  subroutine follow(nshr, ndi, constants, columns)
    integer, intent(in) :: nshr, ndi, columns(:)
    real(8), intent(in) :: constants(:)
    integer :: increment, point
    if (allocated(strain)) deallocate (strain, old_stress, stress)
    allocate (strain(nblock, 3 + nshr), old_stress(nblock, 3 + nshr), stress(nblock, 3 + nshr))
    props = real(constants, wp)
    old_stress = 0
    old_state = 0
    old_state(:, nstatev) = 42
    old_energy = 0

    ! The data check at time 0 is elastic, however large its strain.
    strain = 0
    strain(:, 4) = 0.01_wp
    call advance(nshr, 0.0_wp, 0)
    if (.not. (all(abs(stress(:, 4) - 1600) < 1e-3) .and. all(abs(state(:, 1:12)) <= 0))) stop 1

    do increment = 1, 12
      call random_number(strain)
      strain = (strain - 0.4_wp)*4e-4_wp
      call advance(nshr, real(increment, wp), 0)
      do point = 1, nblock
        call compare(point, nshr, ndi, constants, columns)
      end do
      old_stress = stress
      old_state = state
      old_energy = energy
    end do
    if (count(state(:, 4) > 0) < 70 .or. .not. all(abs(state(:, nstatev) - 42) <= 0)) stop 2
    if (.not. all(abs(energy(:, 2)*density - state(:, 12)) < 10*tolerance)) stop 3
    if (.not. all(abs(energy(:, 1)*density - state(:, 11) - state(:, 12)) < 10*tolerance)) stop 4
  end subroutine

  ! The closed form in tension. Taken for plane strain, this would be elastic, at 240.
  subroutine pull_a_beam()
    real(8), parameter :: p = 100/210d3
    old_stress = 0
    old_state = 0
    strain = 0
    strain(:, 1) = 1e-3_wp
    call advance(1, 1.0_wp, 0)
    if (.not. all(abs(stress(:, 1)/(100 + 1d4*p) - 1) < tolerance)) stop 11
    if (.not. all(abs(strain(:, 2:3)/(0.25d0*(1d-3 - p) + p/2) + 1) < tolerance)) stop 12
  end subroutine

  subroutine advance(nshr, time, lanneal)
    integer, intent(in) :: nshr, lanneal
    real(wp), intent(in) :: time
    real(wp) :: u(1)
    character(len=80) :: name
    name = 'TDP'
    u = 0
    call vumat(nblock, 3, nshr, nstatev, 0, size(props), lanneal, time, time, u, name, place, u, &
               props, density, strain, u, u, u, u, u, old_stress, old_state, old_energy(:, 1), &
               old_energy(:, 2), u, u, u, u, stress, state, energy(:, 1), energy(:, 2))
  end subroutine

  subroutine compare(point, nshr, ndi, constants, columns)
    integer, intent(in) :: point, nshr, ndi, columns(:)
    real(8), intent(in) :: constants(:)
    real(8) :: s(size(columns)), de(size(columns)), statev(28), d(36), w(9), y, sse, spd, pnewdt
    character(len=80) :: name
    name = 'TDP'
    s = old_stress(point, columns)
    de = strain(point, columns)
    de(ndi + 1:) = 2*de(ndi + 1:)
    statev = old_state(point, 1:28)
    w = 0
    y = 0
    pnewdt = 1
    call umat(s, statev, d, sse, spd, y, y, w, w, y, w, de, w, y, y, y, w, w, name, ndi, nshr, &
              size(s), 28, constants, size(constants), real(place(point, :), 8), w, pnewdt, y, &
              w, w, point, 1, 1, 1, 1, 1)
    if (.not. all(abs(s - stress(point, columns)) <= tolerance*maxval(abs(s)))) stop 5
    if (.not. all(abs(statev(1:12) - state(point, 1:12)) <= tolerance*(abs(statev(1:12)) + 1d-3))) stop 6
    if (.not. all(abs(statev(17:) - state(point, 17:28)) <= 100*tolerance)) stop 15
    if (ndi < 3) then
      ! Plastic flow keeps the volume, so its change is that of the pressure.
      y = sum(s(1:ndi) - old_stress(point, 1:ndi))*(1 - 2*paper(2))/paper(1)
      if (.not. abs(sum(strain(point, 1:3)) - y) < tolerance*1d-2) stop 7
      if (.not. all(abs(stress(point, ndi + 1:3)) <= 0)) stop 8
    end if
  end subroutine
end program explicit
