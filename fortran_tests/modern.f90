! Every routine of the Fortran module, against the closed forms of shear and of tension.
! Each check holds only for a number, so a NaN fails it.
program modern
  use, intrinsic :: iso_c_binding
  use, intrinsic :: ieee_arithmetic
  use tdp
  implicit none
  integer, parameter :: points = 21
  real(c_double), parameter :: young = 2d5, mu = young/2.6d0, hardening = 1d4
  real(c_double), parameter :: paper(5) = [young, 0.3d0, 1d2, hardening, 2d-4]
  real(c_double), parameter :: upper_surface = 100 + (3*mu + hardening)*2d-4
  real(c_double), parameter :: origin(3) = 0
  ! Each point's elastic trial von Mises stress, and what a shear step to it gives.
  real(c_double) :: q(points), shear(points), p(points), tau(points), slope(points)
  type(c_ptr) :: material
  integer :: i

  q = [(15d0*i, i=1, points)]
  shear = q/(sqrt(3d0)*mu)
  p = merge(0d0, (q - 100)/(3*mu + hardening), q < upper_surface)
  tau = (q - 3*mu*p)/sqrt(3d0)
  slope = merge(mu, mu*hardening/(3*mu + hardening), q < upper_surface)

  call texts()
  call a_drawn_threshold()
  call check('material', tdp_material_new(paper, material) == TDP_OK)
  call one_point()
  call in_place_by_point()
  call old_to_new_by_component()
  call an_overshoot()
  call tdp_material_free(material)
  call through_the_umat()
  call at_large_strain()
  call back_stresses_from_rest()

contains

  subroutine texts()
    character(len=200) :: message
    call check('too few constants', tdp_material_new(paper(1:4), material, message) == TDP_BAD_CONSTANT)
    call check('their message', index(message, '5 are needed') > 0)
    call check('success', tdp_status_message(TDP_OK) == 'success')
    call check('a fault', index(tdp_status_message(TDP_BAD_STRAIN), 'strain') > 0)
    message = tdp_version()
    call check('version', index(message, '.') > 1 .and. scan(message, '0123456789') == 1)
    message = tdp_vector_path()
    call check('vector path', len_trim(message) >= 4 .and. index(message, '.') == 0)
  end subroutine

  ! A field of thresholds, within half of dp_min either way.
  subroutine a_drawn_threshold()
    real(c_double) :: here(TDP_STATE_SIZE), there(TDP_STATE_SIZE)
    call check('field', tdp_material_new([paper, 11d0, 0.5d0, 1d0, 7d0], material) == TDP_OK)
    call check('draw', tdp_state_init(material, [1d0, 2d0, 3d0], here) == TDP_OK)
    call check('draw', tdp_state_init(material, [1d0, 2d0, 30d0], there) == TDP_OK)
    call check('thresholds', abs(here(3) - 2d-4) < 1d-4 .and. abs(here(3) - there(3)) > 0)
    call tdp_material_free(material)
  end subroutine

  ! A truss that carries 50 already, and has hardened to 110.
  subroutine one_point()
    real(c_double), parameter :: dp = (250 - 110)/(young + hardening)
    real(c_double) :: old_state(TDP_STATE_SIZE), state(TDP_STATE_SIZE), stress(1), tangent(1), stiffness(6, 6)
    old_state = 1
    call check('state', tdp_state_init(material, origin, old_state) == TDP_OK)
    call near('virgin state', [old_state(1:2), old_state(4:)], [(0d0, i=2, TDP_STATE_SIZE)])
    old_state(1) = 1d-3
    stress = 0
    state = 0
    call check('truss', tdp_update(material, TDP_TRUSS, [1d-3], [50d0], old_state, stress, state, tangent) == TDP_OK)
    call near('truss', [stress, state(1:2), tangent], &
              [110 + hardening*dp, 1d-3 + dp, dp, young*hardening/(young + hardening)])
    call check('stiffness', tdp_elastic_stiffness(material, TDP_SOLID, stiffness) == TDP_OK)
    call near('stiffness', [stiffness(1, 1), stiffness(1, 2), stiffness(4, 4)], [3.5d0, 1.5d0, 1d0]*mu)
  end subroutine

  subroutine in_place_by_point()
    real(c_double) :: strain(6, points), stress(6, points), state(TDP_STATE_SIZE, points), tangent(6, 6, points)
    integer(c_int32_t) :: statuses(points)
    strain = 0
    strain(4, :) = shear
    stress = 0
    state = 0
    tangent = 0
    statuses = -1
    call check('in place', tdp_update_in_place(material, TDP_SOLID, TDP_BY_POINT, points, strain, stress, &
                                               state, tangent, statuses, threads=2) == TDP_OK)
    call check('statuses in place', all(statuses == TDP_OK))
    call near('in place', [stress(4, :), state(1, :), tangent(4, 4, :)], [tau, p, slope])
    call check('threads in place', tdp_update_in_place(material, TDP_SOLID, TDP_BY_POINT, points, strain, &
                                                       stress, state, threads=-1) == TDP_BAD_ARGUMENT)
  end subroutine

  ! The first point's strain is refused, and the others are updated all the same.
  subroutine old_to_new_by_component()
    real(c_double), dimension(points, 4) :: strain, old_stress, stress
    real(c_double) :: old_state(points, TDP_STATE_SIZE), state(points, TDP_STATE_SIZE), tangent(points, 4, 4)
    integer(c_int32_t) :: statuses(points)
    strain = 0
    strain(:, 4) = shear
    strain(1, 4) = ieee_value(1d0, ieee_positive_inf)
    old_stress = 0
    old_state = 0
    stress = 1
    state = 1
    statuses = -1
    call check('batch', tdp_update_batch(material, TDP_PLANE_STRAIN, TDP_BY_COMPONENT, points, strain, old_stress, &
                                         old_state, stress, state, tangent, statuses) == TDP_BAD_STRAIN)
    call check('statuses', statuses(1) == TDP_BAD_STRAIN .and. all(statuses(2:) == TDP_OK))
    call near('batch', [stress(2:, 4), state(2:, 1), tangent(2:, 4, 4)], [tau(2:), p(2:), slope(2:)])
    call check('the old is kept', all(abs(old_stress) <= 0) .and. all(abs(old_state) <= 0))
    call check('threads', tdp_update_batch(material, TDP_PLANE_STRAIN, TDP_BY_COMPONENT, points, strain, old_stress, &
                                           old_state, stress, state, threads=-1) == TDP_BAD_ARGUMENT)
  end subroutine

  ! A sheared point is thrown far back. Its tangent becomes the secant from the unloaded state.
  subroutine an_overshoot()
    real(c_double), parameter :: trial = 3000, dp = (trial - 100)/(3*mu + hardening)
    real(c_double), parameter :: old_stress(4) = [0, 0, 0, 50], old_state(TDP_STATE_SIZE) = 0
    real(c_double) :: strain(4) = 0, stress(4) = 0, state(TDP_STATE_SIZE) = 0, tangent(4, 4) = 0
    strain(4) = -(50 + trial/sqrt(3d0))/mu
    call check('overshoot', tdp_update(material, TDP_PLANE_STRAIN, strain, old_stress, old_state, stress, state, &
                                       tangent) == TDP_OK)
    call near('consistent tangent', [tangent(4, 4)], [mu*hardening/(3*mu + hardening)])
    call check('break cycles', tdp_break_cycles(material, TDP_PLANE_STRAIN, TDP_BY_POINT, 1_c_size_t, old_stress, &
                                                old_state, stress, state, tangent) == TDP_OK)
    call near('secant', [tangent(4, 4)], [mu*(100 + hardening*dp)/trial])
  end subroutine

  ! A uniaxial stretch under Prager's rule, with a quarter turn for the second point.
  subroutine at_large_strain()
    real(c_double), parameter :: kirchhoff = 100 + (hardening + 5d3)*0.2d0
    real(c_double), parameter :: along = exp(kirchhoff/young + 0.2d0), across = exp(-0.3d0*kirchhoff/young - 0.1d0)
    real(c_double) :: old(3, 3, 2) = 0, new(3, 3, 2) = 0, stress(6, 2) = 0, virgin(22, 2) = 0, state(22, 2)
    call check('large', tdp_material_new([paper, 31d0, 5d0, 1d0, 5d3, 0d0], material) == TDP_OK)
    call check('state size', tdp_material_state_size(material) == 22)
    do i = 1, 3
      old(i, i, :) = 1
      new(i, i, 1) = merge(along, across, i == 1)
    end do
    new(:, :, 2) = new([2, 1, 3], :, 1)
    new(1, :, 2) = -new(1, :, 2)
    call check('deform', tdp_deform_batch(material, TDP_SOLID, TDP_CAUCHY, TDP_BY_POINT, 2, old, new, virgin, &
                                          stress, state) == TDP_OK)
    call near('Cauchy', [stress(1, 1), stress(2, 2)], [1, 1]*kirchhoff/(along*across**2))
    call check('one', tdp_deform(material, TDP_SOLID, TDP_PIOLA, old(:, :, 2), new(:, :, 2), virgin, stress, state) == TDP_OK)
    call near('Piola', [stress(1, 1), state(1, 1), state(17, 1)], [kirchhoff/along**2, 0.2d0, 2d3/3])
    call tdp_material_free(material)
  end subroutine

  ! Under Prager's rule they add to the hardening. The zero stress must not trap.
  subroutine back_stresses_from_rest()
    integer(c_int32_t), parameter :: stress_states(2) = [TDP_PLANE_STRAIN, TDP_SOLID]
    real(c_double) :: strain(6) = 0, stress(6), state(40)
    integer :: rules, k
    strain(4) = shear(points)
    do rules = 1, 4
      call check('rules', tdp_material_new([paper, 5d0, 1d0*rules, ([5d3, 0d0], i=1, rules)], material) == TDP_OK)
      do k = 1, 2
        stress = 0
        state = 0
        call check('from rest', tdp_update_in_place(material, stress_states(k), TDP_BY_POINT, 1, strain, stress, &
                                                    state) == TDP_OK)
        call near('Prager', [state(1)], [(q(points) - 100)/(3*mu + hardening + 5d3*rules)])
      end do
      call tdp_material_free(material)
    end do
  end subroutine

  ! By keyword, so that the interface's names are checked too.
  subroutine through_the_umat()
    real(c_double), parameter :: zero(9) = 0, identity(9) = [1, 0, 0, 0, 1, 0, 0, 0, 1]
    real(c_double) :: stress(4) = 0, state(16) = 0, tangent(4, 4) = 0, sse = 0, spd = 0, pnewdt = 1
    real(c_double) :: scd = 0, rpl = 0, ddsddt(4) = 0, drplde(4) = 0, drpldt = 0
    call tdp_umat(stress=stress, statev=state, ddsdde=tangent, sse=sse, spd=spd, scd=scd, rpl=rpl, &
                  ddsddt=ddsddt, drplde=drplde, drpldt=drpldt, stran=zero, dstran=[0d0, 0d0, 0d0, shear(points)], &
                  time=zero, dtime=1d0, temp=0d0, dtemp=0d0, predef=zero, dpred=zero, cmname='TDP', &
                  ndi=3, nshr=1, ntens=4, nstatv=16, props=paper, nprops=5, coords=origin, drot=identity, &
                  pnewdt=pnewdt, celent=1d0, dfgrd0=identity, dfgrd1=identity, &
                  noel=1, npt=1, layer=1, kspt=1, kstep=1, kinc=1)
    call near('UMAT', [stress(4), tangent(4, 4), pnewdt], [tau(points), slope(points), 1d0])
    call near('its state', [state(1:2), state(8)], [1d0, 1d0, sqrt(3d0)]*p(points))
    call near('its energies', [sse, sse + spd], tau(points)*[tau(points)/mu, shear(points)]/2)
  end subroutine

  subroutine near(what, values, expected)
    character(len=*), intent(in) :: what
    real(c_double), intent(in) :: values(:), expected(:)
    call check(what, size(values) == size(expected))
    call check(what, all(abs(values - expected) <= 1d-11*abs(expected)))
  end subroutine

  subroutine check(what, condition)
    character(len=*), intent(in) :: what
    logical, intent(in) :: condition
    if (condition) return
    print *, 'failed: ', what
    stop 1
  end subroutine
end program modern
