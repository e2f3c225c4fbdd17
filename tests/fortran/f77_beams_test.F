C     Lattices, beams and space charge through the externals. The line
C     is a thin FODO cell with a phase advance of 60 degrees.
      PROGRAM BEAMS
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        INTEGER*8 CELL, BEAM
        CALL WEFTF_CONTEXT_CREATE_SERIAL(WEFTF_INTEGER, 1D0, CTX, IERR)
        CALL WEFTF_LATTICE_CREATE(CTX, CELL, IERR)
        CALL WEFTF_BEAM_CREATE(CTX, BEAM, IERR)
        CALL WEFTF_SET_REAL(BEAM, 'kinetic_energy', 1D8, IERR)
        CALL OK(IERR)
        CALL OPTICS(CELL, BEAM)
        CALL TRACK(CELL, BEAM)
        CALL FIELD
        CALL WEFTF_DESTROY(BEAM, IERR)
        CALL WEFTF_DESTROY(CELL, IERR)
        CALL WEFTF_DESTROY(CTX, IERR)
      END

C     With drifts of 1, sin(mu/2) = k/2, and beta in the focusing lens
C     is 2 (1 + sin(mu/2))/sin(mu).
      SUBROUTINE OPTICS(CELL, BEAM)
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        DIMENSION BETAS(5), R(6,6), EMIT(3), BETA(3), ALPHA(3), TUNE(3)
        INTEGER*8 CELL, BEAM
        DATA EMIT, BETA, ALPHA /2*1D-6, 0D0, 3*1D0, 3*0D0/
        OPEN (10, FILE = 'f77_cell.madx')
        WRITE (10, '(A)') 'd: drift, l = 1;',
     &    'f: multipole, knl := {0, k}; g: multipole, knl := {0, -k};',
     &    'cell: line = (f, d, g, d);'
        CLOSE (10)
        CALL WEFTF_LATTICE_READ(CELL, 'f77_cell.madx', IERR)
        CALL WROTE(IERR, 'f77_cell.madx', 'd: drift')
        CALL WEFTF_LATTICE_SET_VARIABLE(CELL, 'k', 1D0, IERR)
        CALL WEFTF_LATTICE_GET_VARIABLE(CELL, 'k', STRONG, IERR)
        CALL GAVE(IERR, STRONG, 1D0, 0D0)
        CALL WEFTF_LATTICE_OPTICS(CELL, 'beta_x', 5, BETAS, IERR)
        CALL GAVE(IERR, BETAS(1), SQRT(12D0), 1D-6)
        CALL WEFTF_BEAM_MATRIX(BEAM, CELL, R, IERR)
        CALL GAVE(IERR, R(1,1) + R(2,2), 1D0, 1D-6)
        CALL WEFTF_BEAM_MATCH(BEAM, CELL, EMIT, BETA, ALPHA, TUNE, IERR)
        CALL GAVE(IERR, TUNE(1), 1/6D0, 1D-6)
        CALL WEFTF_BEAM_WRITE_ENVELOPE(BEAM, 'f77_envelope.csv', CELL,
     &    1, EMIT, BETA, ALPHA, IERR)
        CALL WROTE(IERR, 'f77_envelope.csv', 'position,sigma_x')
        CALL WEFTF_BEAM_SAMPLE(BEAM, 'kv', 4000, EMIT, BETA, ALPHA, 1,
     &    IERR)
        CALL MEASUR(IERR, BEAM, 'beta_x', SQRT(12D0), 0.2D0)
      END

C     Six cells turn a particle once round.
      SUBROUTINE TRACK(CELL, BEAM)
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        DIMENSION X(7), WHERE(1)
        INTEGER*8 CELL, BEAM, LOST(1)
        OPEN (10, FILE = 'f77_beam.csv')
        WRITE (10, '(A)') 'x,px,y,py,t,pt', '1e-6,0,0,0,0,0'
        CLOSE (10)
        CALL WEFTF_BEAM_READ(BEAM, 'f77_beam.csv', IERR)
        CALL WROTE(IERR, 'f77_beam.csv', 'x,px')
        CALL WEFTF_SET_STRING(BEAM, 'record', 'passes', IERR)
        CALL WEFTF_BEAM_TRACK(BEAM, CELL, 6, IERR)
        CALL WEFTF_BEAM_GET_HISTORY(BEAM, 'mean_x', 7, X, IERR)
        CALL GAVE(IERR, X(4), -1D-6, 1D-12)
        CALL GAVE(IERR, X(7), 1D-6, 1D-12)
        CALL WEFTF_BEAM_WRITE_HISTORY(BEAM, 'f77_moments.csv', IERR)
        CALL WROTE(IERR, 'f77_moments.csv', 'position,kinetic_energy')
        LOST(1) = 9
        CALL WEFTF_BEAM_GET_LOSSES(BEAM, 1, LOST, WHERE, IERR)
        CALL CLAIM(IERR .EQ. 0 .AND. LOST(1) .EQ. 0, 'it is alive')
      END

C     A line charge gives q/(2 pi epsilon0 r), which is 17.975 V/m here.
      SUBROUTINE FIELD
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        REAL*8 X(2), Y(2), Q(2), EX(2)
        INTEGER*8 SOLVER
        DATA X, Y, Q /0D0, 0.6D0, 0D0, 0.8D0, 1D-9, 0D0/
        CALL WEFTF_SPACE_CHARGE_CREATE(CTX, SOLVER, IERR)
        CALL WEFTF_SET_INT(SOLVER, 'dimension', 2, IERR)
        CALL WEFTF_SPACE_CHARGE_FIELD(SOLVER, 2, X, Y, WEFTF_NULL, 1, Q,
     &    WEFTF_NULL, EX, WEFTF_NULL, WEFTF_NULL, 1, IERR)
        CALL GAVE(IERR, EX(2), 0.6D0*17.975D0, 0.05D0)
        CALL WEFTF_DESTROY(SOLVER, IERR)
      END
