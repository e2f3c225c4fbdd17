C     The assertions of the Fortran 77 tests.
      SUBROUTINE CLAIM(HOLDS, WHAT)
        LOGICAL HOLDS
        CHARACTER*(*) WHAT
        CHARACTER*400 TEXT
        IF (HOLDS) RETURN
        CALL WEFTF_ERROR_MESSAGE(TEXT)
        PRINT *, 'It is not true that ', WHAT
        PRINT *, 'The last message was: ', TEXT
        STOP 1
      END

      SUBROUTINE OK(IERR)
        CALL CLAIM(IERR .EQ. 0, 'the call succeeds')
      END

C     The call failed with this status, and its message has these words.
      SUBROUTINE FAILED(IERR, IWANT, WORDS)
        CHARACTER*(*) WORDS
        CHARACTER*400 TEXT
        CALL WEFTF_ERROR_MESSAGE(TEXT)
        CALL CLAIM(IERR .EQ. IWANT, 'the status is as expected')
        CALL CLAIM(INDEX(TEXT, WORDS) .GT. 0, WORDS)
      END

      SUBROUTINE NEAR(A, B, ERROR, WHAT)
        REAL*8 A, B, ERROR
        CHARACTER*(*) WHAT
        IF (.NOT. ABS(A - B) .LE. ERROR) PRINT *, A, ' is not ', B
        CALL CLAIM(ABS(A - B) .LE. ERROR, WHAT)
      END

C     The last call succeeded, and the object now has this measure.
      SUBROUTINE MEASUR(IERR, OBJECT, NAME, WANT, ERROR)
        INTEGER*8 OBJECT
        CHARACTER*(*) NAME
        REAL*8 WANT, ERROR, VALUE
        CALL OK(IERR)
        CALL WEFTF_MEASURE(OBJECT, NAME, VALUE, IERR)
        CALL OK(IERR)
        CALL NEAR(VALUE, WANT, ERROR, NAME//' is right')
      END

C     Likewise for an integer key.
      SUBROUTINE COUNTS(IERR, OBJECT, KEY, IWANT)
        INTEGER*8 OBJECT
        CHARACTER*(*) KEY
        CALL OK(IERR)
        CALL WEFTF_GET_INT(OBJECT, KEY, N, IERR)
        CALL CLAIM(IERR .EQ. 0 .AND. N .EQ. IWANT, KEY//' is right')
      END

C     The last call succeeded, and gave this value.
      SUBROUTINE GAVE(IERR, VALUE, WANT, ERROR)
        REAL*8 VALUE, WANT, ERROR
        CALL OK(IERR)
        CALL NEAR(VALUE, WANT, ERROR, 'the call gives the known value')
      END

C     The last call wrote a file that starts so. It is then deleted.
      SUBROUTINE WROTE(IERR, PATH, START)
        CHARACTER*(*) PATH, START
        CHARACTER*80 LINE
        CALL OK(IERR)
        OPEN (10, FILE = PATH, STATUS = 'OLD')
        READ (10, '(A)') LINE
        CLOSE (10, STATUS = 'DELETE')
        CALL CLAIM(INDEX(LINE, START) .EQ. 1, 'the file has '//START)
      END
