! Every routine of the Fortran module, against the closed form of a shear step.
program modern
  use, intrinsic :: iso_c_binding
  use tdp
  implicit none
  integer, parameter :: points = 21
  real(c_double), parameter :: mu = 2d5/2.6d0, paper(5) = [2d5, 0.3d0, 1d2, 1d4, 2d-4]
  real(c_double) :: strain(points, 6) = 0, stress(points, 6) = 0, state(points, TDP_STATE_SIZE) = 0
  real(c_double) :: zero(6) = 0, virgin(TDP_STATE_SIZE), new_stress(6), new_state(16), tangent(6, 6)
  real(c_double) :: q(points), expected(points), unused(9) = 0, scalars(5) = 0, pnewdt = 1
  integer(c_int32_t) :: statuses(points)
  character(len=200) :: message
  type(c_ptr) :: material
  integer :: i

  call check(tdp_material_new(paper(1:4), material, message) == TDP_BAD_CONSTANT)
  call check(index(message, '5 are needed') > 0)
  call check(tdp_status_message(TDP_OK) == 'success')
  call check(index(tdp_version(), '.') > 0)
  call check(len(tdp_vector_path()) >= 4)
  call check(tdp_material_new(paper, material) == TDP_OK)

  q = [(15d0*i, i=1, points)]
  expected = merge(q, 100 + 1d4*(q - 100)/(3*mu + 1d4), q < 148.154d0)/sqrt(3d0)
  strain(:, 4) = q/(sqrt(3d0)*mu)

  call check(tdp_update_in_place(material, TDP_SOLID, TDP_BY_COMPONENT, points, strain, stress, &
                                 state, statuses=statuses, threads=2) == TDP_OK)
  call check(all(statuses == TDP_OK) .and. all(abs(stress(:, 4) - expected) < 1d-10))

  call check(tdp_state_init(material, zero(1:3), virgin) == TDP_OK)
  call check(tdp_update(material, TDP_SOLID, strain(points, :), zero, virgin, new_stress, &
                        new_state, tangent) == TDP_OK)
  call check(abs(new_stress(4) - expected(points)) < 1d-10)
  call check(abs(tangent(4, 4) - mu*1d4/(3*mu + 1d4)) < 1d-8)
  call check(tdp_elastic_stiffness(material, TDP_SOLID, tangent) == TDP_OK)
  call check(abs(tangent(4, 4) - mu) < 1d-8)
  call tdp_material_free(material)

  new_stress = 0
  new_state = 0
  call tdp_umat(new_stress, new_state, tangent, scalars(1), scalars(2), scalars(3), scalars(4), &
                unused(1:1), unused(2:2), scalars(5), zero, strain(points, :), zero, 1d0, 0d0, 0d0, &
                zero, zero, 'TDP', 3, 3, 6, 16, paper, 5, zero, [1d0, 0d0, 0d0, 0d0, 1d0, 0d0, 0d0, 0d0, 1d0], &
                pnewdt, 1d0, zero, zero, 1, 1, 1, 1, 1, 1)
  call check(abs(new_stress(4) - expected(points)) < 1d-10)

contains

  subroutine check(condition)
    logical, intent(in) :: condition
    integer, save :: count = 0
    count = count + 1
    if (condition) return
    print *, 'failed: check', count
    stop 1
  end subroutine
end program modern
