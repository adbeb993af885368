! A textbook J2 UMAT with linear hardening: radial return and its consistent tangent, for three
! direct components. It checks nothing. State: p, dp, then the plastic strain.
subroutine umat(stress, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, stran, dstran, &
                time, dtime, temp, dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv, props)
  implicit none
  integer :: ndi, nshr, ntens, nstatv, i, j
  real(8) :: stress(ntens), statev(nstatv), ddsdde(ntens, ntens), dstran(ntens), props(*), sse, spd
  real(8) :: scd, rpl, ddsddt, drplde, drpldt, stran, time, dtime, temp, dtemp, predef, dpred, cmname
  real(8) :: mu, bulk, shear, trace, pressure, q, flow_stress, dp, correction, normal(6)

  mu = props(1)/(2*(1 + props(2)))
  bulk = props(1)/(3*(1 - 2*props(2)))
  trace = sum(dstran(1:ndi))
  stress(1:ndi) = stress(1:ndi) + (bulk - 2*mu/3)*trace + 2*mu*dstran(1:ndi)
  stress(ndi + 1:) = stress(ndi + 1:) + mu*dstran(ndi + 1:)
  pressure = sum(stress(1:ndi))/3
  q = sqrt(1.5d0*sum((stress(1:ndi) - pressure)**2) + 3*sum(stress(ndi + 1:)**2))
  flow_stress = props(3) + props(4)*statev(1)

  dp = 0
  shear = mu
  if (q > flow_stress) then
    normal(1:ndi) = (stress(1:ndi) - pressure)/q
    normal(ndi + 1:ntens) = stress(ndi + 1:)/q
    dp = (q - flow_stress)/(3*mu + props(4))
    spd = spd + dp*(flow_stress + props(4)*dp/2)
    flow_stress = flow_stress + props(4)*dp
    stress = flow_stress*normal(1:ntens)
    stress(1:ndi) = stress(1:ndi) + pressure
    statev(3:2 + ndi) = statev(3:2 + ndi) + 1.5d0*dp*normal(1:ndi)
    statev(3 + ndi:2 + ntens) = statev(3 + ndi:2 + ntens) + 3*dp*normal(ndi + 1:ntens)
    shear = mu*flow_stress/q
    q = flow_stress
  end if
  statev(1) = statev(1) + dp
  statev(2) = dp
  sse = pressure**2/(2*bulk) + q**2/(6*mu)

  ddsdde = 0
  do j = 1, ndi
    ddsdde(1:ndi, j) = bulk - 2*shear/3
    ddsdde(j, j) = ddsdde(j, j) + 2*shear
  end do
  do j = ndi + 1, ntens
    ddsdde(j, j) = shear
  end do
  if (dp > 0) then
    correction = 3*mu*props(4)/(3*mu + props(4)) - 3*shear
    do j = 1, ntens
      do i = 1, ntens
        ddsdde(i, j) = ddsdde(i, j) + correction*normal(i)*normal(j)
      end do
    end do
  end if
end subroutine
