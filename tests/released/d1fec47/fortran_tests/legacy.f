C     Calls UMAT as old codes do: fixed form, no interface, a hidden
C     string length. A truss must show the uniaxial saw-tooth.
      PROGRAM LEGACY
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      CHARACTER*80 CMNAME
      DIMENSION STRESS(1), STATEV(16), DDSDDE(1,1), DSTRAN(1), PROPS(5)
      DIMENSION DROT(3,3), W(9)
      DATA PROPS /2.D5, 0.3D0, 1.D2, 1.D4, 2.D-4/
      DATA STRESS /0.D0/, STATEV /16*0.D0/, DSTRAN /1.D-7/, W /9*0.D0/
      DATA DROT /1.D0, 3*0.D0, 1.D0, 3*0.D0, 1.D0/
      CMNAME = 'TDP'
      PNEWDT = 1.D0
      X = 0.D0
      DO 10 KINC = 1, 10000
        PEAK = STRESS(1)
        CALL UMAT(STRESS, STATEV, DDSDDE, SSE, SPD, X, X, W, W, X,
     1    W, DSTRAN, W, X, X, X, W, W, CMNAME, 1, 0, 1, 16, PROPS, 5,
     2    W, DROT, PNEWDT, X, W, W, 1, 1, 1, 1, 1, KINC)
        IF (STATEV(2) .GT. 0.D0) GO TO 20
   10 CONTINUE
   20 IF (.NOT. (ABS(PEAK / 148.154D0 - 1.D0) .LT. 1.D-3)) STOP 1
      DROP = PEAK - STRESS(1)
      IF (.NOT. (ABS(DROP / 45.861D0 - 1.D0) .LT. 1.D-3)) STOP 2
      IF (.NOT. (ABS(STATEV(1) / 2.293D-4 - 1.D0) .LT. 1.D-3)) STOP 3
      IF (.NOT. (ABS(PNEWDT - 1.D0) .LE. 0.D0)) STOP 4
      IF (.NOT. (ABS(STATEV(2) / STATEV(1) - 1.D0) .LT. 1.D-12)) STOP 5
      IF (.NOT. (ABS(STATEV(5) / STATEV(1) - 1.D0) .LT. 1.D-12)) STOP 6
C     The tangent is E H / (E + H), and the elastic energy S**2 / 2 E.
      IF (.NOT. (ABS(DDSDDE(1,1) * 21.D0 / 2.D5 - 1.D0) .LT. 1.D-12))
     1  STOP 7
      IF (.NOT. (ABS(SSE * 4.D5 / STRESS(1)**2 - 1.D0) .LT. 1.D-12))
     1  STOP 8
C     A burst dissipates its mean stress times its plastic strain.
      WORK = (PEAK + STRESS(1)) / 2.D0 * STATEV(1)
      IF (.NOT. (ABS(SPD / WORK - 1.D0) .LT. 1.D-3)) STOP 9
      END
