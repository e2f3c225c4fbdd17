C     Sums, and the solvers of fluids, through the externals, each on a
C     case whose answer is known.
      PROGRAM SOLVER
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        CALL WEFTF_CONTEXT_CREATE_SERIAL(WEFTF_INTEGER, 1D0, CTX, IERR)
        CALL OK(IERR)
        CALL VORTON
        CALL BINARY
        CALL RING
        CALL DRIFT
        CALL SPREAD
        CALL SHEAR
        CALL PATCH
        CALL PLANET
        CALL WEFTF_DESTROY(CTX, IERR)
      END

C     A strength of 4 pi along z, seen from x = 2.
      SUBROUTINE VORTON
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        DIMENSION ZERO(1), TWO(1), W(1), U(3), DIST(1)
        INTEGER*8 TREE, NUMBER(1), ID(1)
        DATA ZERO, TWO /0D0, 2D0/
        W(1) = 16*ATAN(1D0)
        CALL WEFTF_TREE_CREATE(CTX, TREE, IERR)
        CALL WEFTF_TREE_SET_POINTS(TREE, 1, ZERO, ZERO, ZERO, 1, IERR)
        CALL WEFTF_TREE_SET_TARGETS(TREE, 1, TWO, ZERO, ZERO, 1, IERR)
        CALL WEFTF_TREE_BIOT_SAVART(TREE, ZERO, ZERO, W, 1, U(1), U(2),
     &    U(3), 3, IERR)
        CALL GAVE(IERR, U(2), 0.25D0, 1D-6)
        CALL WEFTF_TREE_NEIGHBORS(TREE, 3D0, 1, NUMBER, ID, DIST, IERR)
        CALL GAVE(IERR, DIST(1), 2D0, 0D0)
        CALL CLAIM(NUMBER(1) .EQ. 1 .AND. ID(1) .EQ. 1, 'it is near')
        CALL WEFTF_DESTROY(TREE, IERR)
      END

C     The masses 1 and 3, one apart, which fall towards each other.
      SUBROUTINE BINARY
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        DIMENSION WEIGHT(2), X(2), ZERO(2), BACK(2)
        INTEGER*8 PAIR, ID(2)
        DATA WEIGHT, X, ZERO /1D0, 3D0, 0D0, 1D0, 2*0D0/
        CALL WEFTF_NBODY_CREATE(CTX, PAIR, IERR)
        CALL WEFTF_SET_STRING(PAIR, 'method', 'direct', IERR)
        CALL WEFTF_NBODY_SET(PAIR, 2, WEIGHT, X, ZERO, ZERO, ZERO, ZERO,
     &    ZERO, 1, IERR)
        CALL MEASUR(IERR, PAIR, 'energy', -3D0, 1D-12)
        CALL WEFTF_WRITE(PAIR, 'f77_pair.csv', IERR)
        CALL WEFTF_NBODY_STEP(PAIR, 0.1D0, IERR)
#if WITH_HDF5
        CALL WEFTF_SAVE(PAIR, 'f77_pair.h5', IERR)
        CALL WEFTF_NBODY_STEP(PAIR, 0.1D0, IERR)
        CALL WEFTF_LOAD(PAIR, 'f77_pair.h5', IERR)
        CALL WROTE(IERR, 'f77_pair.h5', CHAR(137)//'HDF')
#endif
        CALL WEFTF_NBODY_GET(PAIR, 2, BACK, WEFTF_NULL, WEFTF_NULL,
     &    WEFTF_NULL, WEFTF_NULL, WEFTF_NULL, 1, IERR)
        CALL GAVE(IERR, BACK(1), 3*0.1D0**2/2, 1D-12)
        CALL WEFTF_NBODY_READ(PAIR, 'f77_pair.csv', IERR)
        CALL WROTE(IERR, 'f77_pair.csv', 'id,type,mass')
        CALL MEASUR(IERR, PAIR, 'kinetic_energy', 0D0, 0D0)
        CALL WEFTF_NBODY_GET_MASSES(PAIR, 2, ID, BACK, IERR)
        CALL GAVE(IERR, BACK(2), 3D0, 0D0)
        CALL CLAIM(ID(2) .EQ. 2, 'ids count from 1')
        CALL WEFTF_DESTROY(PAIR, IERR)
      END

C     A unit ring of unit circulation induces a half at its centre.
      SUBROUTINE RING
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        PARAMETER (N = 32)
        DIMENSION P(3,N), ZERO(1), UZ(1)
        INTEGER*8 TANGLE, NSIZE(1)
        DATA P, ZERO, NSIZE /96*0D0, 0D0, N/
        DO 10 I = 1, N
          P(1,I) = COS(8*ATAN(1D0)*I/N)
          P(2,I) = SIN(8*ATAN(1D0)*I/N)
   10   CONTINUE
        CALL WEFTF_TANGLE_CREATE(CTX, TANGLE, IERR)
        CALL WEFTF_TANGLE_ADD(TANGLE, 1, NSIZE, WEFTF_NULL_INT, P(1,1),
     &    P(2,1), P(3,1), 3, IERR)
        CALL WEFTF_WRITE(TANGLE, 'f77_ring.csv', IERR)
        CALL WEFTF_DESTROY(TANGLE, IERR)
        CALL WEFTF_TANGLE_CREATE(CTX, TANGLE, IERR)
        CALL WEFTF_SET_REAL(TANGLE, 'circulation', 1D0, IERR)
        CALL WEFTF_TANGLE_READ(TANGLE, 'f77_ring.csv', IERR)
        CALL WROTE(IERR, 'f77_ring.csv', 'filament,x,y,z')
        CALL WEFTF_TANGLE_INDUCED(TANGLE, 1, ZERO, ZERO, ZERO, 1,
     &    WEFTF_NULL, WEFTF_NULL, UZ, 1, IERR)
        CALL GAVE(IERR, UZ(1), 0.5D0, 1D-5)
        CALL WEFTF_DESTROY(TANGLE, IERR)
      END

C     A periodic box of 2 pi, for arrays F(4,4,4).
      SUBROUTINE BOX(GRID)
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        INTEGER*8 GRID, N(3), IFIRST(3), ISTEP(3)
        DATA N, IFIRST, ISTEP /3*4, 3*1, 1, 4, 16/
        CALL WEFTF_GRID_CREATE(CTX, N, IFIRST, N, ISTEP, GRID, IERR)
        CALL OK(IERR)
      END

C     A wind of 2 along x carries tracers, and moves a line that runs
C     along z towards y at alpha times that speed.
      SUBROUTINE DRIFT
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        DIMENSION U(64), V(64), AT(3), P(3,16)
        REAL*4 U4(64), V4(64)
        INTEGER*8 GRID, LINE, DUST, NSIZE(1), IWRAPS(3), ID(2)
        DATA U, V, U4, V4, AT /64*2D0, 64*0D0, 64*2E0, 64*0E0, 3*1D0/
        CALL BOX(GRID)
        CALL WEFTF_TANGLE_CREATE(CTX, LINE, IERR)
        CALL WEFTF_TANGLE_SET_BOX(LINE, GRID, IERR)
        CALL WEFTF_SET_STRING(LINE, 'method', 'local', IERR)
        CALL WEFTF_TANGLE_ADD_LINE(LINE, 'z', AT, 0D0, 0, 16, IERR)
        CALL MEASUR(IERR, LINE, 'length', 8*ATAN(1D0), 1D-12)
        CALL WEFTF_SET_REAL(LINE, 'superfluid_velocity_x', 3D0, IERR)
        CALL WEFTF_TANGLE_STEP(LINE, 0.1D0, IERR)
        CALL WEFTF_SET_REAL(LINE, 'superfluid_velocity_x', 0D0, IERR)
        CALL WEFTF_SET_REAL(LINE, 'alpha', 0.5D0, IERR)
        CALL WEFTF_TANGLE_COUPLE(LINE, GRID, 0.1D0, U, V, V, WEFTF_NULL,
     &    WEFTF_NULL, WEFTF_NULL, IERR)
        CALL WEFTF_TANGLE_COUPLE_FLOAT(LINE, GRID, 0.4D0, U4, V4, V4,
     &    WEFTF_NULL_FLOAT, WEFTF_NULL_FLOAT, WEFTF_NULL_FLOAT, IERR)
        CALL WEFTF_TANGLE_GET(LINE, 1, NSIZE, IWRAPS, 16, P(1,1),
     &    P(2,1), P(3,1), 3, IERR)
        CALL GAVE(IERR, P(1,16), 1.3D0, 1D-6)
        CALL GAVE(IERR, P(2,16), 1.5D0, 1D-6)
        CALL CLAIM(NSIZE(1) .EQ. 16 .AND. IWRAPS(3) .EQ. 1, 'it wraps')
        CALL WEFTF_TANGLE_ADD_RANDOM_RINGS(LINE, 2, 0.5D0, 9, 7, IERR)
        CALL COUNTS(IERR, LINE, 'points', 34)

        CALL WEFTF_PARTICLES_CREATE(CTX, DUST, IERR)
        CALL WEFTF_PARTICLES_SET(DUST, 1, AT, AT, AT, V, V, V, 1, IERR)
        CALL WEFTF_PARTICLES_COUPLE(DUST, GRID, 0.1D0, U, V, V,
     &    WEFTF_NULL, WEFTF_NULL, WEFTF_NULL, IERR)
        CALL WEFTF_PARTICLES_ADD(DUST, 1, AT, AT, AT, V, V, V, 1, IERR)
        CALL WEFTF_PARTICLES_COUPLE_FLOAT(DUST, GRID, 0.4D0, U4, V4, V4,
     &    WEFTF_NULL_FLOAT, WEFTF_NULL_FLOAT, WEFTF_NULL_FLOAT, IERR)
        CALL WEFTF_PARTICLES_GET(DUST, 2, P(1,1), P(2,1), P(3,1),
     &    WEFTF_NULL, WEFTF_NULL, WEFTF_NULL, 3, IERR)
        CALL GAVE(IERR, P(1,1), 2D0, 1D-6)
        CALL GAVE(IERR, P(1,2), 1.8D0, 1D-6)
        CALL WEFTF_PARTICLES_GET_IDS(DUST, 2, ID, IERR)
        CALL CLAIM(IERR .EQ. 0 .AND. ID(2) .EQ. 2, 'the new id is 2')
        CALL WEFTF_DESTROY(DUST, IERR)
        CALL WEFTF_DESTROY(LINE, IERR)
        CALL WEFTF_DESTROY(GRID, IERR)
      END

C     An amount on a node fills its cell. Then x is stretched, and runs
C     along the last index of a field that equals it.
      SUBROUTINE SPREAD
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        DIMENSION F(16,4), ZERO(1), TWO(1), X(4), VALUE(1)
        REAL*4 F4(64)
        INTEGER*8 GRID, ISTEP(3)
        DATA F, F4, ZERO, TWO /64*0D0, 64*0E0, 0D0, 2D0/
        DATA X, ISTEP /0D0, 1D0, 3D0, 7D0, 16, 4, 1/
        CALL BOX(GRID)
        CELL = (2*ATAN(1D0))**3
        CALL WEFTF_GRID_SPREAD(GRID, 0, 1, ZERO, ZERO, ZERO, 1, TWO, F,
     &    IERR)
        CALL GAVE(IERR, F(1,1), 2/CELL, 1D-12)
        CALL WEFTF_GRID_SPREAD_FLOAT(GRID, 0, 1, ZERO, ZERO, ZERO, 1,
     &    TWO, F4, IERR)
        CALL GAVE(IERR, DBLE(F4(1)), 2/CELL, 1D-6)
        DO 20 I = 1, 4
          DO 10 J = 1, 16
            F(J,I) = X(I)
   10     CONTINUE
   20   CONTINUE
        CALL WEFTF_SET_STRING(GRID, 'boundary_x', 'wall', IERR)
        CALL WEFTF_GRID_SET_COORDINATES(GRID, 'x', 4, X, IERR)
        CALL WEFTF_GRID_SET_STRIDE(GRID, 'field', ISTEP, IERR)
        CALL WEFTF_GRID_INTERPOLATE(GRID, 0, F, 1, TWO, ZERO, ZERO, 1,
     &    VALUE, IERR)
        CALL GAVE(IERR, VALUE(1), 2D0, 1D-12)
        CALL WEFTF_DESTROY(GRID, IERR)
      END

C     u = sin y decays as exp(-nu t), and carries a tracer at its crest.
      SUBROUTINE SHEAR
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        DIMENSION U(16,4), V(64), CREST(1), X(1), WAVES(2), E(2)
        INTEGER*8 FLOW, DUST, N(3), IFIRST(3), NOWN(3)
        DATA V, N /64*0D0, 3*4/
        DO 20 K = 1, 4
          DO 10 I = 1, 16
            U(I,K) = SIN(2*ATAN(1D0)*((I - 1)/4))
   10     CONTINUE
   20   CONTINUE
        CREST(1) = 2*ATAN(1D0)
        DECAY = EXP(-0.01D0)
        CALL WEFTF_FLOW_CREATE(CTX, N, FLOW, IERR)
        CALL WEFTF_FLOW_BLOCK(FLOW, IFIRST, NOWN, IERR)
        CALL CLAIM(IFIRST(3) .EQ. 1 .AND. NOWN(3) .EQ. 4, 'it has all')
        CALL WEFTF_SET_REAL(FLOW, 'viscosity', 0.1D0, IERR)
        CALL WEFTF_FLOW_SET_VELOCITY(FLOW, U, V, V, IERR)
        CALL WEFTF_PARTICLES_CREATE(CTX, DUST, IERR)
        CALL WEFTF_PARTICLES_SET(DUST, 1, V, CREST, V, V, V, V, 1, IERR)
        CALL WEFTF_FLOW_ATTACH(FLOW, DUST, IERR)
        CALL WEFTF_FLOW_STEP(FLOW, 0.1D0, IERR)
        CALL WEFTF_FLOW_GET_VELOCITY(FLOW, U, WEFTF_NULL, WEFTF_NULL,
     &    IERR)
        CALL GAVE(IERR, U(5,1), DECAY, 1D-8)
        CALL WEFTF_PARTICLES_GET(DUST, 1, X, WEFTF_NULL, WEFTF_NULL,
     &    WEFTF_NULL, WEFTF_NULL, WEFTF_NULL, 1, IERR)
        CALL GAVE(IERR, X(1), (1 - DECAY)/0.1D0, 1D-6)
        CALL WEFTF_SPECTRUM(FLOW, 2, WAVES, E, IERR)
        CALL GAVE(IERR, E(2), DECAY**2/4, 1D-8)
        E(1) = 0
        E(2) = 3
        CALL WEFTF_FLOW_SET_SPECTRUM(FLOW, 2, E, 5, IERR)
        CALL MEASUR(IERR, FLOW, 'energy', 3D0, 1D-12)
        CALL WEFTF_DESTROY(DUST, IERR)
        CALL WEFTF_DESTROY(FLOW, IERR)
      END

C     A round patch of vorticity 2 turns as a whole at the rate 1.
      SUBROUTINE PATCH
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        DIMENSION X(200), Y(200), U(1), V(1), HALF(1), ZERO(1)
        INTEGER*8 PLANE, NSIZE(1)
        DATA HALF, ZERO /0.5D0, 0D0/
        CALL WEFTF_CONTOURS_CREATE(CTX, PLANE, IERR)
        CALL WEFTF_SET_INT(PLANE, 'redistribute', 0, IERR)
        CALL WEFTF_CONTOURS_ADD_CIRCLE(PLANE, 0D0, 0D0, 1D0, 2D0, 200,
     &    IERR)
        CALL WEFTF_CONTOURS_INDUCED(PLANE, 1, HALF, ZERO, 1, U, V, 1,
     &    IERR)
        CALL GAVE(IERR, V(1), 0.5D0, 1D-5)
        CALL WEFTF_CONTOURS_STEP(PLANE, 0.01D0, IERR)
        CALL WEFTF_CONTOURS_GET(PLANE, 1, NSIZE, U, 200, X, Y, 1, IERR)
        CALL GAVE(IERR, Y(1), SIN(0.01D0), 1D-5)
        CALL GAVE(IERR, U(1), 2D0, 0D0)
        CALL WEFTF_WRITE(PLANE, 'f77_patch.csv', IERR)
        CALL WEFTF_CONTOURS_READ(PLANE, 'f77_patch.csv', IERR)
        CALL WROTE(IERR, 'f77_patch.csv', 'x,y,jump')
        CALL COUNTS(IERR, PLANE, 'nodes', 400)
        CALL WEFTF_DESTROY(PLANE, IERR)
      END

C     A triangle, an ellipse, a uniform vortex and a planet's circles.
      SUBROUTINE PLANET
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        DIMENSION P(2,3), ONES(2), R(2), AREA(3), X(3), Y(3), TURN(3)
        DIMENSION ASPECT(3)
        INTEGER*8 PLANE, NSIZE(1)
        DATA P, NSIZE /0D0, 0D0, 3D0, 0D0, 0D0, 3D0, 3/
        DATA ONES, R /2*1D0, 1D0, 2D0/
        CALL WEFTF_CONTOURS_CREATE(CTX, PLANE, IERR)
        CALL WEFTF_CONTOURS_ADD(PLANE, 1, NSIZE, ONES, P(1,1), P(2,1),
     &    2, IERR)
        CALL WEFTF_CONTOURS_ADD_ELLIPSE(PLANE, 9D0, 0D0, 2D0, 1D0,
     &    0.5D0, 1D0, 64, IERR)
        CALL WEFTF_CONTOURS_ADD_PROFILE(PLANE, 0D0, 9D0, 2, R, ONES, 1,
     &    64, IERR)
        CALL WEFTF_CONTOURS_GET_SHAPES(PLANE, 3, AREA, X, Y, 1, TURN,
     &    ASPECT, IERR)
        CALL GAVE(IERR, AREA(1), 4.5D0, 1D-12)
        CALL GAVE(IERR, TURN(2), 0.5D0, 1D-12)
        CALL GAVE(IERR, ASPECT(2), 2D0, 1D-12)
        CALL GAVE(IERR, Y(3), 9D0, 1D-12)
        CALL WEFTF_SET_REAL(PLANE, 'gamma', 1D0, IERR)
        CALL WEFTF_SET_REAL(PLANE, 'background_radius', 20D0, IERR)
        CALL WEFTF_CONTOURS_ADD_BACKGROUND(PLANE, 2, IERR)
        CALL COUNTS(IERR, PLANE, 'contours', 5)
        CALL WEFTF_DESTROY(PLANE, IERR)
      END
