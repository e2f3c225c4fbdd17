C     A host in Fortran 77, with COMMON and implicit typing, that checks
C     the speed of a vortex ring against Kelvin's.
      PROGRAM RING77
        IMPLICIT REAL*8 (A-H, O-Z)
#ifdef WITH_MPIF_H
        INCLUDE 'mpif.h'
#endif
        INCLUDE 'weftf.h'
        PARAMETER (N = 64)
        COMMON /RING/ CENTRE(3), UP(3), VEL(3,N)
        INTEGER*8 CTX, TANGLE
#ifdef WITH_MPIF_H
        CALL MPI_INIT(IERR)
        CALL WEFTF_CONTEXT_CREATE(MPI_COMM_WORLD, WEFTF_INTEGER, 1D0,
     &    CTX, IERR)
#else
        CALL WEFTF_CONTEXT_CREATE_SERIAL(WEFTF_INTEGER, 1D0, CTX, IERR)
#endif
        CALL CHECK(IERR)
        CALL WEFTF_GET_INT(CTX, 'rank', IRANK, IERR)
        CALL CHECK(IERR)
        CALL WEFTF_GET_INT(CTX, 'ranks', NRANKS, IERR)
        CALL CHECK(IERR)
        CALL WEFTF_TANGLE_CREATE(CTX, TANGLE, IERR)
        CALL CHECK(IERR)
        CALL WEFTF_SET_REAL(TANGLE, 'circulation', 1D0, IERR)
        CALL CHECK(IERR)
        CALL WEFTF_SET_REAL(TANGLE, 'core_radius', 1D-6, IERR)
        CALL CHECK(IERR)
        DO 10 I = 1, 3
          CENTRE(I) = 0
          UP(I) = I/3
   10   CONTINUE
        CALL WEFTF_TANGLE_ADD_RING(TANGLE, CENTRE, UP, 1D0, N, IERR)
        CALL CHECK(IERR)
C     The null is known by its address in a COMMON block, which the
C     linker must share between this program and the library.
        WEFTF_NULL(1) = 7
        CALL WEFTF_TANGLE_VELOCITY(TANGLE, N, WEFTF_NULL, WEFTF_NULL,
     &    VEL(3,1), 3, IERR)
        CALL CHECK(IERR)
        IF (ABS(WEFTF_NULL(1) - 7) .GT. 0) STOP 3
        CALL WEFTF_DESTROY(TANGLE, IERR)
        CALL WEFTF_DESTROY(CTX, IERR)
#ifdef WITH_MPIF_H
        CALL MPI_FINALIZE(IERR)
#endif
        SPEED = (LOG(8D6) - 0.5D0)/(16*ATAN(1D0))
        DO 20 I = 1, N
          IF (.NOT. ABS(VEL(3,I)/SPEED - 1) .LT. 1D-5) STOP 2
   20   CONTINUE
        IF (IRANK .EQ. 0) PRINT '(A, I1)', 'right on ', NRANKS
      END

      SUBROUTINE CHECK(IERR)
        CHARACTER*300 TEXT
        IF (IERR .EQ. 0) RETURN
        CALL WEFTF_ERROR_MESSAGE(TEXT)
        PRINT *, TEXT
        STOP 1
      END
