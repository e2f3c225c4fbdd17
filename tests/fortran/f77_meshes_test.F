C     Graphs, meshes and forests through the externals, each on a case
C     whose answer is known.
      PROGRAM MESHES
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        INTEGER*8 MESH
        CALL WEFTF_CONTEXT_CREATE_SERIAL(WEFTF_INTEGER, 1D0, CTX, IERR)
        CALL OK(IERR)
        CALL MAPS
        CALL ROWS
        CALL WEFTF_MESH_CREATE(CTX, MESH, IERR)
        CALL WEDGE(MESH)
        CALL BRICK(MESH)
        CALL ORDERS(MESH)
        CALL GAS(MESH)
        CALL WEFTF_DESTROY(MESH, IERR)
        CALL BLOCKS
        CALL WEFTF_DESTROY(CTX, IERR)
      END

C     Four items in a row are cut in the middle.
      SUBROUTINE MAPS
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        REAL*8 X(4), Y(4)
        INTEGER*8 MAPPER, ID(4), NUMBER(4), NEXT(3), IPART(4)
        DATA X, Y /1D0, 2D0, 3D0, 4D0, 4*0D0/
        DATA ID, NUMBER, NEXT /1, 2, 3, 4, 1, 1, 1, 0, 2, 3, 4/
        CALL WEFTF_MAPPER_CREATE(CTX, MAPPER, IERR)
        CALL WEFTF_SET_INT(MAPPER, 'parts', 2, IERR)
        CALL WEFTF_MAPPER_POINTS(MAPPER, 4, X, Y, WEFTF_NULL, 1,
     &    WEFTF_NULL, IPART, IERR)
        CALL CLAIM(IPART(2) .EQ. 0 .AND. IPART(3) .EQ. 1, 'it is cut')
        CALL WEFTF_MAPPER_LOCATE(MAPPER, 1, X(4), Y, WEFTF_NULL, 1,
     &    IPART, IERR)
        CALL CLAIM(IERR .EQ. 0 .AND. IPART(1) .EQ. 1, 'it is found')
        CALL WEFTF_SET_STRING(MAPPER, 'method', 'block', IERR)
        CALL WEFTF_MAPPER_GRAPH(MAPPER, 4, ID, NUMBER, NEXT, WEFTF_NULL,
     &    IPART, IERR)
        CALL MEASUR(IERR, MAPPER, 'edge_cut', 1D0, 0D0)
        CALL WEFTF_DESTROY(MAPPER, IERR)
      END

C     Rows go to this rank and back, and item 3 is a ghost of item 2.
      SUBROUTINE ROWS
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        REAL*8 A(3), B(2)
        INTEGER*8 ROUTE, HALO, IPART(2), ID(3), IA(3), IB(2)
        DATA A, IA, IPART, ID /1D0, 2D0, 0D0, 1, 2, 0, 2*0, 7, 8, 8/
        CALL WEFTF_ROUTE_CREATE(CTX, 2, IPART, ROUTE, IERR)
        CALL WEFTF_ROUTE_FORWARD(ROUTE, 1, A, B, IERR)
        B(2) = 10*B(2)
        CALL WEFTF_ROUTE_BACK(ROUTE, 1, B, A, IERR)
        CALL GAVE(IERR, A(2), 20D0, 0D0)
        CALL WEFTF_ROUTE_FORWARD_INT(ROUTE, 1, IA, IB, IERR)
        IB(2) = 10*IB(2)
        CALL WEFTF_ROUTE_BACK_INT(ROUTE, 1, IB, IA, IERR)
        CALL GAVE(IERR, DBLE(IA(2)), 20D0, 0D0)

        CALL WEFTF_HALO_CREATE(CTX, 2, 1, ID, HALO, IERR)
        CALL WEFTF_HALO_UPDATE(HALO, 1, A, IERR)
        CALL WEFTF_HALO_ACCUMULATE(HALO, 1, A, IERR)
        CALL WEFTF_HALO_BEGIN(HALO, 1, A, IERR)
        CALL WEFTF_HALO_END(HALO, 1, A, IERR)
        CALL GAVE(IERR, A(3), 40D0, 0D0)
        CALL WEFTF_HALO_UPDATE_INT(HALO, 1, IA, IERR)
        CALL WEFTF_HALO_ACCUMULATE_INT(HALO, 1, IA, IERR)
        CALL GAVE(IERR, DBLE(IA(2)), 40D0, 0D0)
        CALL WEFTF_DESTROY(ROUTE, IERR)
        CALL WEFTF_DESTROY(HALO, IERR)
      END

      SUBROUTINE WEDGE(MESH)
        INCLUDE 'weftf_checked.h'
        INTEGER*8 MESH
        OPEN (10, FILE = 'f77_wedge.su2')
        WRITE (10, '(A)') 'NDIME= 2', 'NELEM= 1', '5 0 1 2', 'NPOIN= 3',
     &    '0 0', '3 0', '0 1', 'NMARK= 0'
        CLOSE (10)
        CALL WEFTF_MESH_READ(MESH, 'f77_wedge.su2', IERR)
        CALL WROTE(IERR, 'f77_wedge.su2', 'NDIME')
        CALL MEASUR(IERR, MESH, 'volume', 1.5D0, 1D-14)
      END

C     One cell of 2 by 1, whose bottom is "floor" and whose other faces
C     are "sky".
      SUBROUTINE BRICK(MESH)
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        DIMENSION X(4), Y(4), A(4), B(4)
        INTEGER*8 MESH, ID(4), NSIZE(3), ISKY(6), LINKS(4), IFLAGS(4)
        CHARACTER*8 NAME
        DATA X, Y /0D0, 2D0, 2D0, 0D0, 0D0, 0D0, 1D0, 1D0/
        DATA ID, NSIZE /10, 20, 30, 40, 4, 2, 2/
        DATA ISKY /20, 30, 30, 40, 40, 10/
        CALL WEFTF_MESH_SET_NODES(MESH, 2, 4, ID, X, Y, WEFTF_NULL, 1,
     &    IERR)
        CALL WEFTF_MESH_SET_CELLS(MESH, 1, WEFTF_NULL_INT, NSIZE, ID,
     &    IERR)
        NSIZE(1) = 2
        CALL WEFTF_MESH_SET_MARKER(MESH, 'floor', 1, NSIZE, ID, IERR)
        CALL WEFTF_MESH_SET_MARKER(MESH, 'sky', 3, NSIZE, ISKY, IERR)
        CALL WEFTF_MESH_DISTRIBUTE(MESH, 0, WEFTF_NULL, WEFTF_NULL_INT,
     &    IERR)
        CALL COUNTS(IERR, MESH, 'faces', 4)
        CALL WEFTF_MESH_GET_MARKER_NAME(MESH, 2, NAME, IERR)
        CALL CLAIM(NAME .EQ. 'sky', 'the second marker is the sky')
        CALL WEFTF_MESH_GET_VOLUMES(MESH, 'cells', 1, A, IERR)
        CALL GAVE(IERR, A(1), 2D0, 1D-14)
        CALL WEFTF_MESH_GET_LINKS(MESH, 'cells', 'nodes', 1, NSIZE, 0,
     &    4, LINKS, IERR)
        CALL WEFTF_MESH_GET_POSITIONS(MESH, 'nodes', 4, A, B,
     &    WEFTF_NULL, 1, IERR)
        CALL GAVE(IERR, A(LINKS(3)) + B(LINKS(3)), 3D0, 0D0)
        CALL WEFTF_MESH_GET_MARKER_NORMALS(MESH, 'floor', 4, A, B,
     &    WEFTF_NULL, 1, IERR)
        CALL GAVE(IERR, B(LINKS(1)), -1D0, 1D-14)
        CALL WEFTF_MESH_GET_MARKER(MESH, 'floor', 'faces', 4, IFLAGS,
     &    IERR)
        CALL WEFTF_MESH_GET_NORMALS(MESH, 'faces', 4, A, B, WEFTF_NULL,
     &    1, IERR)
        FLOOR = 0
        DO 10 I = 1, 4
          IF (IFLAGS(I) .EQ. 1) FLOOR = FLOOR + B(I)
   10   CONTINUE
        CALL GAVE(IERR, FLOOR, -2D0, 1D-14)
      END

C     The nodes' ids go from the host's order to the local one and back.
      SUBROUTINE ORDERS(MESH)
        INCLUDE 'weftf_checked.h'
        REAL*8 GIVEN(4), HERE(4), BACK(4)
        INTEGER*8 MESH, HALO, ID(4), LOCAL(4), IHERE(4), IBACK(4)
        DATA GIVEN /10D0, 20D0, 30D0, 40D0/
        CALL WEFTF_MESH_GET_HOST_IDS(MESH, 'nodes', 4, ID, IERR)
        CALL WEFTF_MESH_GET_IDS(MESH, 'nodes', 4, LOCAL, WEFTF_NULL_INT,
     &    IERR)
        CALL WEFTF_MESH_TO_LOCAL(MESH, 'nodes', 1, GIVEN, HERE, IERR)
        CALL WEFTF_MESH_TO_LOCAL_INT(MESH, 'nodes', 1, ID, IHERE, IERR)
        CALL WEFTF_MESH_TO_HOST(MESH, 'nodes', 1, HERE, BACK, IERR)
        CALL WEFTF_MESH_TO_HOST_INT(MESH, 'nodes', 1, LOCAL, IBACK,
     &    IERR)
        DO 10 I = 1, 4
          CALL GAVE(IERR, HERE(I), DBLE(LOCAL(I)), 0D0)
          CALL GAVE(IERR, BACK(I), GIVEN(I), 0D0)
          CALL CLAIM(IHERE(I) .EQ. LOCAL(I) .AND. IBACK(I) .EQ. 10*I,
     &      'integers move alike')
   10   CONTINUE
        CALL WEFTF_MESH_SET_FIELD(MESH, 'nodes', 'tag', 1, HERE, IERR)
        CALL OK(IERR)
        CALL WEFTF_MESH_HALO(MESH, 'edges', HALO, IERR)
        CALL COUNTS(IERR, HALO, 'owned_items', 4)
        CALL WEFTF_DESTROY(HALO, IERR)
      END

C     Along the floor the free stream is steady, and a gas at rest stays
C     so once the sky is a wall too.
      SUBROUTINE GAS(MESH)
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        DIMENSION TWO(4), THREE(4), ZERO(4), RHO(4), P(4), VX(4)
        INTEGER*8 MESH, EULER
        DATA TWO, THREE, ZERO /4*2D0, 4*3D0, 4*0D0/
        CALL WEFTF_EULER_CREATE(MESH, EULER, IERR)
        CALL WEFTF_SET_REAL(EULER, 'mach', 0.5D0, IERR)
        CALL WEFTF_EULER_BOUNDARY(EULER, 'floor', 'wall', IERR)
        CALL WEFTF_EULER_BOUNDARY(EULER, 'sky', 'farfield', IERR)
        CALL WEFTF_EULER_SOLVE(EULER, IERR)
        CALL OK(IERR)
        CALL WEFTF_EULER_GET(EULER, 4, RHO, P, VX, WEFTF_NULL,
     &    WEFTF_NULL, 1, IERR)
        CALL GAVE(IERR, VX(1), 0.5D0, 1D-12)
        CALL WEFTF_EULER_BOUNDARY(EULER, 'sky', 'wall', IERR)
        CALL WEFTF_EULER_SET(EULER, 4, TWO, THREE, ZERO, ZERO,
     &    WEFTF_NULL, 1, IERR)
        CALL WEFTF_EULER_STEP(EULER, 0.1D0, IERR)
        CALL OK(IERR)
        CALL WEFTF_EULER_GET(EULER, 4, RHO, P, VX, WEFTF_NULL,
     &    WEFTF_NULL, 1, IERR)
        CALL GAVE(IERR, RHO(4), 2D0, 1D-12)
        CALL GAVE(IERR, P(4), 3D0, 1D-12)
        CALL WEFTF_DESTROY(EULER, IERR)
      END

C     Two roots hold 1 and 2, and the first is refined.
      SUBROUTINE BLOCKS
        IMPLICIT REAL*8 (A-H, O-Z)
        INCLUDE 'weftf_checked.h'
        INCLUDE 'f77_common.inc'
        DIMENSION U(0:5,0:5,5), FX(5,4,5), FY(4,5,5), CORNER(2,5), S(1)
        INTEGER*8 FOREST, NROOTS(2), NCELLS(2), IFLAGS(2), LEVELS(5)
        DATA U, FX, FY /36*1D0, 144*2D0, 80*3D0, 20*7D0, 100*0D0/
        DATA NROOTS, NCELLS, IFLAGS /2, 1, 4, 4, 1, 0/
        CALL WEFTF_FOREST_CREATE(CTX, 2, NROOTS, NCELLS, 1, 1, FOREST,
     &    IERR)
        CALL WEFTF_FOREST_FILL_GHOSTS(FOREST, 5, U, IERR)
        CALL GAVE(IERR, U(5,1,1), 2D0, 0D0)
        CALL WEFTF_FOREST_ADAPT(FOREST, 5, U, IFLAGS, WEFTF_NULL, IERR)
        CALL WEFTF_FOREST_BLOCKS(FOREST, 5, LEVELS, CORNER, WEFTF_NULL,
     &    WEFTF_NULL_INT, IERR)
        CALL GAVE(IERR, CORNER(1,5), 0.5D0, 0D0)
        CALL CLAIM(LEVELS(4) .EQ. 1 .AND. LEVELS(5) .EQ. 0, 'it split')
        CALL WEFTF_FOREST_MATCH_FLUXES(FOREST, 5, FX, FY, WEFTF_NULL,
     &    IERR)
        CALL GAVE(IERR, FX(1,1,5), 3D0, 0D0)
        CALL WEFTF_FOREST_REDUCE(FOREST, 'sum', 1, FX, S, IERR)
        CALL GAVE(IERR, S(1), 15D0, 0D0)
#if WITH_HDF5
        CALL WEFTF_FOREST_WRITE(FOREST, 'f77_u.vtkhdf', 5, U, IERR)
        CALL WROTE(IERR, 'f77_u.vtkhdf', CHAR(137)//'HDF')
        CALL WEFTF_FOREST_SAVE(FOREST, 'f77_u.h5', 5, U, IERR)
        U(2,2,4) = 0
        CALL WEFTF_FOREST_LOAD(FOREST, 'f77_u.h5', 5, U, IERR)
        CALL WROTE(IERR, 'f77_u.h5', CHAR(137)//'HDF')
#endif
        CALL GAVE(IERR, U(2,2,4), 1D0, 1D-14)
        CALL WEFTF_DESTROY(FOREST, IERR)
      END
