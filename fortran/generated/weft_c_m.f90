! The C functions as they are, each with the prefix c_.
! Written by fortran/generate.py from the C headers. Do not edit.
module weft_c_m
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int, c_int64_t, c_ptr
  implicit none

  interface
    function c_weft_beam_create(context, beam) &
      bind(C, name="weft_beam_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), intent(out) :: beam
      integer(c_int) :: c_weft_beam_create
    end function c_weft_beam_create

    function c_weft_beam_set(beam, n, x, px, y, py, t, pt, inc) &
      bind(C, name="weft_beam_set")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: px
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: py
      type(c_ptr), value, intent(in) :: t
      type(c_ptr), value, intent(in) :: pt
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_beam_set
    end function c_weft_beam_set

    function c_weft_beam_sample(beam, distribution, total, emittance, beta, alpha, seed) &
      bind(C, name="weft_beam_sample")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      character(kind=c_char), intent(in) :: distribution(*)
      integer(c_int64_t), value, intent(in) :: total
      type(c_ptr), value, intent(in) :: emittance
      type(c_ptr), value, intent(in) :: beta
      type(c_ptr), value, intent(in) :: alpha
      integer(c_int64_t), value, intent(in) :: seed
      integer(c_int) :: c_weft_beam_sample
    end function c_weft_beam_sample

    function c_weft_beam_read(beam, path) &
      bind(C, name="weft_beam_read")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: c_weft_beam_read
    end function c_weft_beam_read

    function c_weft_beam_track(beam, lattice, passes) &
      bind(C, name="weft_beam_track")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      type(c_ptr), value, intent(in) :: lattice
      integer(c_int64_t), value, intent(in) :: passes
      integer(c_int) :: c_weft_beam_track
    end function c_weft_beam_track

    function c_weft_beam_get(beam, capacity, x, px, y, py, t, pt, inc) &
      bind(C, name="weft_beam_get")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: px
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: py
      type(c_ptr), value, intent(in) :: t
      type(c_ptr), value, intent(in) :: pt
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_beam_get
    end function c_weft_beam_get

    function c_weft_beam_get_ids(beam, capacity, ids) &
      bind(C, name="weft_beam_get_ids")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: ids
      integer(c_int) :: c_weft_beam_get_ids
    end function c_weft_beam_get_ids

    function c_weft_beam_get_losses(beam, capacity, elements, positions) &
      bind(C, name="weft_beam_get_losses")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: elements
      type(c_ptr), value, intent(in) :: positions
      integer(c_int) :: c_weft_beam_get_losses
    end function c_weft_beam_get_losses

    function c_weft_beam_get_history(beam, quantity, capacity, values) &
      bind(C, name="weft_beam_get_history")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      character(kind=c_char), intent(in) :: quantity(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_beam_get_history
    end function c_weft_beam_get_history

    function c_weft_beam_write_history(beam, path) &
      bind(C, name="weft_beam_write_history")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: c_weft_beam_write_history
    end function c_weft_beam_write_history

    function c_weft_beam_matrix(beam, lattice, matrix) &
      bind(C, name="weft_beam_matrix")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      type(c_ptr), value, intent(in) :: lattice
      type(c_ptr), value, intent(in) :: matrix
      integer(c_int) :: c_weft_beam_matrix
    end function c_weft_beam_matrix

    function c_weft_beam_match(beam, lattice, emittance, beta, alpha, tune) &
      bind(C, name="weft_beam_match")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      type(c_ptr), value, intent(in) :: lattice
      type(c_ptr), value, intent(in) :: emittance
      type(c_ptr), value, intent(in) :: beta
      type(c_ptr), value, intent(in) :: alpha
      type(c_ptr), value, intent(in) :: tune
      integer(c_int) :: c_weft_beam_match
    end function c_weft_beam_match

    function c_weft_beam_write_envelope(beam, path, lattice, passes, emittance, beta, alpha) &
      bind(C, name="weft_beam_write_envelope")
      import
      implicit none
      type(c_ptr), value, intent(in) :: beam
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value, intent(in) :: lattice
      integer(c_int64_t), value, intent(in) :: passes
      type(c_ptr), value, intent(in) :: emittance
      type(c_ptr), value, intent(in) :: beta
      type(c_ptr), value, intent(in) :: alpha
      integer(c_int) :: c_weft_beam_write_envelope
    end function c_weft_beam_write_envelope

    function c_weft_context_create_serial(context) &
      bind(C, name="weft_context_create_serial")
      import
      implicit none
      type(c_ptr), intent(out) :: context
      integer(c_int) :: c_weft_context_create_serial
    end function c_weft_context_create_serial

    function c_weft_context_create_f(fortran_communicator, context) &
      bind(C, name="weft_context_create_f")
      import
      implicit none
      integer(c_int), value, intent(in) :: fortran_communicator
      type(c_ptr), intent(out) :: context
      integer(c_int) :: c_weft_context_create_f
    end function c_weft_context_create_f

    function c_weft_contours_create(context, contours) &
      bind(C, name="weft_contours_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), intent(out) :: contours
      integer(c_int) :: c_weft_contours_create
    end function c_weft_contours_create

    function c_weft_contours_add(contours, count, sizes, jumps, x, y, inc) &
      bind(C, name="weft_contours_add")
      import
      implicit none
      type(c_ptr), value, intent(in) :: contours
      integer(c_int64_t), value, intent(in) :: count
      type(c_ptr), value, intent(in) :: sizes
      type(c_ptr), value, intent(in) :: jumps
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_contours_add
    end function c_weft_contours_add

    function c_weft_contours_add_circle(contours, x, y, radius, jump, nodes) &
      bind(C, name="weft_contours_add_circle")
      import
      implicit none
      type(c_ptr), value, intent(in) :: contours
      real(c_double), value, intent(in) :: x
      real(c_double), value, intent(in) :: y
      real(c_double), value, intent(in) :: radius
      real(c_double), value, intent(in) :: jump
      integer(c_int64_t), value, intent(in) :: nodes
      integer(c_int) :: c_weft_contours_add_circle
    end function c_weft_contours_add_circle

    function c_weft_contours_add_ellipse(contours, x, y, a, b, angle, jump, nodes) &
      bind(C, name="weft_contours_add_ellipse")
      import
      implicit none
      type(c_ptr), value, intent(in) :: contours
      real(c_double), value, intent(in) :: x
      real(c_double), value, intent(in) :: y
      real(c_double), value, intent(in) :: a
      real(c_double), value, intent(in) :: b
      real(c_double), value, intent(in) :: angle
      real(c_double), value, intent(in) :: jump
      integer(c_int64_t), value, intent(in) :: nodes
      integer(c_int) :: c_weft_contours_add_ellipse
    end function c_weft_contours_add_ellipse

    function c_weft_contours_add_profile(contours, x, y, n, radii, vorticities, rings, nodes) &
      bind(C, name="weft_contours_add_profile")
      import
      implicit none
      type(c_ptr), value, intent(in) :: contours
      real(c_double), value, intent(in) :: x
      real(c_double), value, intent(in) :: y
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: radii
      type(c_ptr), value, intent(in) :: vorticities
      integer(c_int64_t), value, intent(in) :: rings
      integer(c_int64_t), value, intent(in) :: nodes
      integer(c_int) :: c_weft_contours_add_profile
    end function c_weft_contours_add_profile

    function c_weft_contours_add_background(contours, rings) &
      bind(C, name="weft_contours_add_background")
      import
      implicit none
      type(c_ptr), value, intent(in) :: contours
      integer(c_int64_t), value, intent(in) :: rings
      integer(c_int) :: c_weft_contours_add_background
    end function c_weft_contours_add_background

    function c_weft_contours_read(contours, path) &
      bind(C, name="weft_contours_read")
      import
      implicit none
      type(c_ptr), value, intent(in) :: contours
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: c_weft_contours_read
    end function c_weft_contours_read

    function c_weft_contours_induced(contours, n, x, y, inc, u, v, u_inc) &
      bind(C, name="weft_contours_induced")
      import
      implicit none
      type(c_ptr), value, intent(in) :: contours
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      integer(c_int64_t), value, intent(in) :: inc
      type(c_ptr), value, intent(in) :: u
      type(c_ptr), value, intent(in) :: v
      integer(c_int64_t), value, intent(in) :: u_inc
      integer(c_int) :: c_weft_contours_induced
    end function c_weft_contours_induced

    function c_weft_contours_step(contours, dt) &
      bind(C, name="weft_contours_step")
      import
      implicit none
      type(c_ptr), value, intent(in) :: contours
      real(c_double), value, intent(in) :: dt
      integer(c_int) :: c_weft_contours_step
    end function c_weft_contours_step

    function c_weft_contours_get(contours, contour_capacity, sizes, jumps, node_capacity, x, &
      y, inc) &
      bind(C, name="weft_contours_get")
      import
      implicit none
      type(c_ptr), value, intent(in) :: contours
      integer(c_int64_t), value, intent(in) :: contour_capacity
      type(c_ptr), value, intent(in) :: sizes
      type(c_ptr), value, intent(in) :: jumps
      integer(c_int64_t), value, intent(in) :: node_capacity
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_contours_get
    end function c_weft_contours_get

    function c_weft_contours_get_shapes(contours, capacity, areas, x, y, inc, angles, aspects) &
      bind(C, name="weft_contours_get_shapes")
      import
      implicit none
      type(c_ptr), value, intent(in) :: contours
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: areas
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      integer(c_int64_t), value, intent(in) :: inc
      type(c_ptr), value, intent(in) :: angles
      type(c_ptr), value, intent(in) :: aspects
      integer(c_int) :: c_weft_contours_get_shapes
    end function c_weft_contours_get_shapes

    function c_weft_euler_create(mesh, euler) &
      bind(C, name="weft_euler_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      type(c_ptr), intent(out) :: euler
      integer(c_int) :: c_weft_euler_create
    end function c_weft_euler_create

    function c_weft_euler_boundary(euler, marker, kind) &
      bind(C, name="weft_euler_boundary")
      import
      implicit none
      type(c_ptr), value, intent(in) :: euler
      character(kind=c_char), intent(in) :: marker(*)
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int) :: c_weft_euler_boundary
    end function c_weft_euler_boundary

    function c_weft_euler_solve(euler) &
      bind(C, name="weft_euler_solve")
      import
      implicit none
      type(c_ptr), value, intent(in) :: euler
      integer(c_int) :: c_weft_euler_solve
    end function c_weft_euler_solve

    function c_weft_euler_step(euler, dt) &
      bind(C, name="weft_euler_step")
      import
      implicit none
      type(c_ptr), value, intent(in) :: euler
      real(c_double), value, intent(in) :: dt
      integer(c_int) :: c_weft_euler_step
    end function c_weft_euler_step

    function c_weft_euler_set(euler, n, density, pressure, vx, vy, vz, inc) &
      bind(C, name="weft_euler_set")
      import
      implicit none
      type(c_ptr), value, intent(in) :: euler
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: density
      type(c_ptr), value, intent(in) :: pressure
      type(c_ptr), value, intent(in) :: vx
      type(c_ptr), value, intent(in) :: vy
      type(c_ptr), value, intent(in) :: vz
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_euler_set
    end function c_weft_euler_set

    function c_weft_euler_get(euler, capacity, density, pressure, vx, vy, vz, inc) &
      bind(C, name="weft_euler_get")
      import
      implicit none
      type(c_ptr), value, intent(in) :: euler
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: density
      type(c_ptr), value, intent(in) :: pressure
      type(c_ptr), value, intent(in) :: vx
      type(c_ptr), value, intent(in) :: vy
      type(c_ptr), value, intent(in) :: vz
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_euler_get
    end function c_weft_euler_get

    function c_weft_flow_create(context, size, flow) &
      bind(C, name="weft_flow_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), value, intent(in) :: size
      type(c_ptr), intent(out) :: flow
      integer(c_int) :: c_weft_flow_create
    end function c_weft_flow_create

    function c_weft_flow_block(flow, first, count) &
      bind(C, name="weft_flow_block")
      import
      implicit none
      type(c_ptr), value, intent(in) :: flow
      type(c_ptr), value, intent(in) :: first
      type(c_ptr), value, intent(in) :: count
      integer(c_int) :: c_weft_flow_block
    end function c_weft_flow_block

    function c_weft_flow_set_velocity(flow, u, v, w) &
      bind(C, name="weft_flow_set_velocity")
      import
      implicit none
      type(c_ptr), value, intent(in) :: flow
      type(c_ptr), value, intent(in) :: u
      type(c_ptr), value, intent(in) :: v
      type(c_ptr), value, intent(in) :: w
      integer(c_int) :: c_weft_flow_set_velocity
    end function c_weft_flow_set_velocity

    function c_weft_flow_set_spectrum(flow, shells, energies, seed) &
      bind(C, name="weft_flow_set_spectrum")
      import
      implicit none
      type(c_ptr), value, intent(in) :: flow
      integer(c_int64_t), value, intent(in) :: shells
      type(c_ptr), value, intent(in) :: energies
      integer(c_int64_t), value, intent(in) :: seed
      integer(c_int) :: c_weft_flow_set_spectrum
    end function c_weft_flow_set_spectrum

    function c_weft_flow_get_velocity(flow, u, v, w) &
      bind(C, name="weft_flow_get_velocity")
      import
      implicit none
      type(c_ptr), value, intent(in) :: flow
      type(c_ptr), value, intent(in) :: u
      type(c_ptr), value, intent(in) :: v
      type(c_ptr), value, intent(in) :: w
      integer(c_int) :: c_weft_flow_get_velocity
    end function c_weft_flow_get_velocity

    function c_weft_flow_attach(flow, tangle_or_particles) &
      bind(C, name="weft_flow_attach")
      import
      implicit none
      type(c_ptr), value, intent(in) :: flow
      type(c_ptr), value, intent(in) :: tangle_or_particles
      integer(c_int) :: c_weft_flow_attach
    end function c_weft_flow_attach

    function c_weft_flow_step(flow, dt) &
      bind(C, name="weft_flow_step")
      import
      implicit none
      type(c_ptr), value, intent(in) :: flow
      real(c_double), value, intent(in) :: dt
      integer(c_int) :: c_weft_flow_step
    end function c_weft_flow_step

    function c_weft_forest_create(context, dimension, roots, cells, ghosts, fields, forest) &
      bind(C, name="weft_forest_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      integer(c_int64_t), value, intent(in) :: dimension
      type(c_ptr), value, intent(in) :: roots
      type(c_ptr), value, intent(in) :: cells
      integer(c_int64_t), value, intent(in) :: ghosts
      integer(c_int64_t), value, intent(in) :: fields
      type(c_ptr), intent(out) :: forest
      integer(c_int) :: c_weft_forest_create
    end function c_weft_forest_create

    function c_weft_forest_blocks(forest, capacity, levels, corners, widths, outer) &
      bind(C, name="weft_forest_blocks")
      import
      implicit none
      type(c_ptr), value, intent(in) :: forest
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: levels
      type(c_ptr), value, intent(in) :: corners
      type(c_ptr), value, intent(in) :: widths
      type(c_ptr), value, intent(in) :: outer
      integer(c_int) :: c_weft_forest_blocks
    end function c_weft_forest_blocks

    function c_weft_forest_fill_ghosts(forest, capacity, u) &
      bind(C, name="weft_forest_fill_ghosts")
      import
      implicit none
      type(c_ptr), value, intent(in) :: forest
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: u
      integer(c_int) :: c_weft_forest_fill_ghosts
    end function c_weft_forest_fill_ghosts

    function c_weft_forest_match_fluxes(forest, capacity, fx, fy, fz) &
      bind(C, name="weft_forest_match_fluxes")
      import
      implicit none
      type(c_ptr), value, intent(in) :: forest
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: fx
      type(c_ptr), value, intent(in) :: fy
      type(c_ptr), value, intent(in) :: fz
      integer(c_int) :: c_weft_forest_match_fluxes
    end function c_weft_forest_match_fluxes

    function c_weft_forest_adapt(forest, capacity, u, flags, weights) &
      bind(C, name="weft_forest_adapt")
      import
      implicit none
      type(c_ptr), value, intent(in) :: forest
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: u
      type(c_ptr), value, intent(in) :: flags
      type(c_ptr), value, intent(in) :: weights
      integer(c_int) :: c_weft_forest_adapt
    end function c_weft_forest_adapt

    function c_weft_forest_reduce(forest, operation, width, values, results) &
      bind(C, name="weft_forest_reduce")
      import
      implicit none
      type(c_ptr), value, intent(in) :: forest
      character(kind=c_char), intent(in) :: operation(*)
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: values
      type(c_ptr), value, intent(in) :: results
      integer(c_int) :: c_weft_forest_reduce
    end function c_weft_forest_reduce

    function c_weft_forest_write(forest, path, capacity, u) &
      bind(C, name="weft_forest_write")
      import
      implicit none
      type(c_ptr), value, intent(in) :: forest
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: u
      integer(c_int) :: c_weft_forest_write
    end function c_weft_forest_write

    function c_weft_forest_save(forest, path, capacity, u) &
      bind(C, name="weft_forest_save")
      import
      implicit none
      type(c_ptr), value, intent(in) :: forest
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: u
      integer(c_int) :: c_weft_forest_save
    end function c_weft_forest_save

    function c_weft_forest_load(forest, path, capacity, u) &
      bind(C, name="weft_forest_load")
      import
      implicit none
      type(c_ptr), value, intent(in) :: forest
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: u
      integer(c_int) :: c_weft_forest_load
    end function c_weft_forest_load

    function c_weft_grid_create(context, size, first, count, stride, grid) &
      bind(C, name="weft_grid_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), value, intent(in) :: size
      type(c_ptr), value, intent(in) :: first
      type(c_ptr), value, intent(in) :: count
      type(c_ptr), value, intent(in) :: stride
      type(c_ptr), intent(out) :: grid
      integer(c_int) :: c_weft_grid_create
    end function c_weft_grid_create

    function c_weft_grid_set_coordinates(grid, axis, n, coordinates) &
      bind(C, name="weft_grid_set_coordinates")
      import
      implicit none
      type(c_ptr), value, intent(in) :: grid
      character(kind=c_char), intent(in) :: axis(*)
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: coordinates
      integer(c_int) :: c_weft_grid_set_coordinates
    end function c_weft_grid_set_coordinates

    function c_weft_grid_set_stride(grid, array, stride) &
      bind(C, name="weft_grid_set_stride")
      import
      implicit none
      type(c_ptr), value, intent(in) :: grid
      character(kind=c_char), intent(in) :: array(*)
      type(c_ptr), value, intent(in) :: stride
      integer(c_int) :: c_weft_grid_set_stride
    end function c_weft_grid_set_stride

    function c_weft_grid_interpolate(grid, component, field, n, x, y, z, inc, values) &
      bind(C, name="weft_grid_interpolate")
      import
      implicit none
      type(c_ptr), value, intent(in) :: grid
      integer(c_int), value, intent(in) :: component
      type(c_ptr), value, intent(in) :: field
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_grid_interpolate
    end function c_weft_grid_interpolate

    function c_weft_grid_interpolate_float(grid, component, field, n, x, y, z, inc, values) &
      bind(C, name="weft_grid_interpolate_float")
      import
      implicit none
      type(c_ptr), value, intent(in) :: grid
      integer(c_int), value, intent(in) :: component
      type(c_ptr), value, intent(in) :: field
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_grid_interpolate_float
    end function c_weft_grid_interpolate_float

    function c_weft_grid_spread(grid, component, n, x, y, z, inc, amounts, field) &
      bind(C, name="weft_grid_spread")
      import
      implicit none
      type(c_ptr), value, intent(in) :: grid
      integer(c_int), value, intent(in) :: component
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      type(c_ptr), value, intent(in) :: amounts
      type(c_ptr), value, intent(in) :: field
      integer(c_int) :: c_weft_grid_spread
    end function c_weft_grid_spread

    function c_weft_grid_spread_float(grid, component, n, x, y, z, inc, amounts, field) &
      bind(C, name="weft_grid_spread_float")
      import
      implicit none
      type(c_ptr), value, intent(in) :: grid
      integer(c_int), value, intent(in) :: component
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      type(c_ptr), value, intent(in) :: amounts
      type(c_ptr), value, intent(in) :: field
      integer(c_int) :: c_weft_grid_spread_float
    end function c_weft_grid_spread_float

    function c_weft_halo_create(context, owned, ghosts, ids, halo) &
      bind(C, name="weft_halo_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      integer(c_int64_t), value, intent(in) :: owned
      integer(c_int64_t), value, intent(in) :: ghosts
      type(c_ptr), value, intent(in) :: ids
      type(c_ptr), intent(out) :: halo
      integer(c_int) :: c_weft_halo_create
    end function c_weft_halo_create

    function c_weft_halo_update(halo, width, values) &
      bind(C, name="weft_halo_update")
      import
      implicit none
      type(c_ptr), value, intent(in) :: halo
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_halo_update
    end function c_weft_halo_update

    function c_weft_halo_update_int(halo, width, values) &
      bind(C, name="weft_halo_update_int")
      import
      implicit none
      type(c_ptr), value, intent(in) :: halo
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_halo_update_int
    end function c_weft_halo_update_int

    function c_weft_halo_accumulate(halo, width, values) &
      bind(C, name="weft_halo_accumulate")
      import
      implicit none
      type(c_ptr), value, intent(in) :: halo
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_halo_accumulate
    end function c_weft_halo_accumulate

    function c_weft_halo_accumulate_int(halo, width, values) &
      bind(C, name="weft_halo_accumulate_int")
      import
      implicit none
      type(c_ptr), value, intent(in) :: halo
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_halo_accumulate_int
    end function c_weft_halo_accumulate_int

    function c_weft_halo_begin(halo, width, values) &
      bind(C, name="weft_halo_begin")
      import
      implicit none
      type(c_ptr), value, intent(in) :: halo
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_halo_begin
    end function c_weft_halo_begin

    function c_weft_halo_end(halo, width, values) &
      bind(C, name="weft_halo_end")
      import
      implicit none
      type(c_ptr), value, intent(in) :: halo
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_halo_end
    end function c_weft_halo_end

    function c_weft_lattice_create(context, lattice) &
      bind(C, name="weft_lattice_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), intent(out) :: lattice
      integer(c_int) :: c_weft_lattice_create
    end function c_weft_lattice_create

    function c_weft_lattice_read(lattice, path) &
      bind(C, name="weft_lattice_read")
      import
      implicit none
      type(c_ptr), value, intent(in) :: lattice
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: c_weft_lattice_read
    end function c_weft_lattice_read

    function c_weft_lattice_parse(lattice, text) &
      bind(C, name="weft_lattice_parse")
      import
      implicit none
      type(c_ptr), value, intent(in) :: lattice
      character(kind=c_char), intent(in) :: text(*)
      integer(c_int) :: c_weft_lattice_parse
    end function c_weft_lattice_parse

    function c_weft_lattice_set_variable(lattice, name, value) &
      bind(C, name="weft_lattice_set_variable")
      import
      implicit none
      type(c_ptr), value, intent(in) :: lattice
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value, intent(in) :: value
      integer(c_int) :: c_weft_lattice_set_variable
    end function c_weft_lattice_set_variable

    function c_weft_lattice_get_variable(lattice, name, value) &
      bind(C, name="weft_lattice_get_variable")
      import
      implicit none
      type(c_ptr), value, intent(in) :: lattice
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value, intent(in) :: value
      integer(c_int) :: c_weft_lattice_get_variable
    end function c_weft_lattice_get_variable

    function c_weft_lattice_set_map(lattice, element, map, user) &
      bind(C, name="weft_lattice_set_map")
      import
      implicit none
      type(c_ptr), value, intent(in) :: lattice
      character(kind=c_char), intent(in) :: element(*)
      type(c_funptr), value, intent(in) :: map
      type(c_ptr), value, intent(in) :: user
      integer(c_int) :: c_weft_lattice_set_map
    end function c_weft_lattice_set_map

    function c_weft_lattice_get_name(lattice, index, capacity, name) &
      bind(C, name="weft_lattice_get_name")
      import
      implicit none
      type(c_ptr), value, intent(in) :: lattice
      integer(c_int64_t), value, intent(in) :: index
      integer(c_int64_t), value, intent(in) :: capacity
      character(kind=c_char), intent(inout) :: name(*)
      integer(c_int) :: c_weft_lattice_get_name
    end function c_weft_lattice_get_name

    function c_weft_lattice_optics(lattice, quantity, capacity, values) &
      bind(C, name="weft_lattice_optics")
      import
      implicit none
      type(c_ptr), value, intent(in) :: lattice
      character(kind=c_char), intent(in) :: quantity(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_lattice_optics
    end function c_weft_lattice_optics

    function c_weft_mapper_create(context, mapper) &
      bind(C, name="weft_mapper_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), intent(out) :: mapper
      integer(c_int) :: c_weft_mapper_create
    end function c_weft_mapper_create

    function c_weft_mapper_graph(mapper, n, ids, degrees, neighbors, weights, part) &
      bind(C, name="weft_mapper_graph")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mapper
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: ids
      type(c_ptr), value, intent(in) :: degrees
      type(c_ptr), value, intent(in) :: neighbors
      type(c_ptr), value, intent(in) :: weights
      type(c_ptr), value, intent(in) :: part
      integer(c_int) :: c_weft_mapper_graph
    end function c_weft_mapper_graph

    function c_weft_mapper_points(mapper, n, x, y, z, inc, weights, part) &
      bind(C, name="weft_mapper_points")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mapper
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      type(c_ptr), value, intent(in) :: weights
      type(c_ptr), value, intent(in) :: part
      integer(c_int) :: c_weft_mapper_points
    end function c_weft_mapper_points

    function c_weft_mapper_locate(mapper, n, x, y, z, inc, part) &
      bind(C, name="weft_mapper_locate")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mapper
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      type(c_ptr), value, intent(in) :: part
      integer(c_int) :: c_weft_mapper_locate
    end function c_weft_mapper_locate

    function c_weft_mesh_create(context, mesh) &
      bind(C, name="weft_mesh_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), intent(out) :: mesh
      integer(c_int) :: c_weft_mesh_create
    end function c_weft_mesh_create

    function c_weft_mesh_read(mesh, path) &
      bind(C, name="weft_mesh_read")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: c_weft_mesh_read
    end function c_weft_mesh_read

    function c_weft_mesh_set_nodes(mesh, dimension, n, ids, x, y, z, inc) &
      bind(C, name="weft_mesh_set_nodes")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      integer(c_int64_t), value, intent(in) :: dimension
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: ids
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_mesh_set_nodes
    end function c_weft_mesh_set_nodes

    function c_weft_mesh_set_cells(mesh, n, ids, sizes, corners) &
      bind(C, name="weft_mesh_set_cells")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: ids
      type(c_ptr), value, intent(in) :: sizes
      type(c_ptr), value, intent(in) :: corners
      integer(c_int) :: c_weft_mesh_set_cells
    end function c_weft_mesh_set_cells

    function c_weft_mesh_set_marker(mesh, marker, n, sizes, corners) &
      bind(C, name="weft_mesh_set_marker")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: marker(*)
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: sizes
      type(c_ptr), value, intent(in) :: corners
      integer(c_int) :: c_weft_mesh_set_marker
    end function c_weft_mesh_set_marker

    function c_weft_mesh_distribute(mesh, n, weights, part) &
      bind(C, name="weft_mesh_distribute")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: weights
      type(c_ptr), value, intent(in) :: part
      integer(c_int) :: c_weft_mesh_distribute
    end function c_weft_mesh_distribute

    function c_weft_mesh_get_ids(mesh, kind, capacity, ids, owners) &
      bind(C, name="weft_mesh_get_ids")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: ids
      type(c_ptr), value, intent(in) :: owners
      integer(c_int) :: c_weft_mesh_get_ids
    end function c_weft_mesh_get_ids

    function c_weft_mesh_get_host_ids(mesh, kind, capacity, ids) &
      bind(C, name="weft_mesh_get_host_ids")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: ids
      integer(c_int) :: c_weft_mesh_get_host_ids
    end function c_weft_mesh_get_host_ids

    function c_weft_mesh_get_links(mesh, from, to, capacity, sizes, width, link_capacity, &
      links) &
      bind(C, name="weft_mesh_get_links")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: from(*)
      character(kind=c_char), intent(in) :: to(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: sizes
      integer(c_int64_t), value, intent(in) :: width
      integer(c_int64_t), value, intent(in) :: link_capacity
      type(c_ptr), value, intent(in) :: links
      integer(c_int) :: c_weft_mesh_get_links
    end function c_weft_mesh_get_links

    function c_weft_mesh_get_positions(mesh, kind, capacity, x, y, z, inc) &
      bind(C, name="weft_mesh_get_positions")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_mesh_get_positions
    end function c_weft_mesh_get_positions

    function c_weft_mesh_get_volumes(mesh, kind, capacity, volumes) &
      bind(C, name="weft_mesh_get_volumes")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: volumes
      integer(c_int) :: c_weft_mesh_get_volumes
    end function c_weft_mesh_get_volumes

    function c_weft_mesh_get_normals(mesh, kind, capacity, x, y, z, inc) &
      bind(C, name="weft_mesh_get_normals")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_mesh_get_normals
    end function c_weft_mesh_get_normals

    function c_weft_mesh_get_marker_name(mesh, index, capacity, name) &
      bind(C, name="weft_mesh_get_marker_name")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      integer(c_int64_t), value, intent(in) :: index
      integer(c_int64_t), value, intent(in) :: capacity
      character(kind=c_char), intent(inout) :: name(*)
      integer(c_int) :: c_weft_mesh_get_marker_name
    end function c_weft_mesh_get_marker_name

    function c_weft_mesh_get_marker(mesh, marker, kind, capacity, flags) &
      bind(C, name="weft_mesh_get_marker")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: marker(*)
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: flags
      integer(c_int) :: c_weft_mesh_get_marker
    end function c_weft_mesh_get_marker

    function c_weft_mesh_get_marker_normals(mesh, marker, capacity, x, y, z, inc) &
      bind(C, name="weft_mesh_get_marker_normals")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: marker(*)
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_mesh_get_marker_normals
    end function c_weft_mesh_get_marker_normals

    function c_weft_mesh_halo(mesh, kind, halo) &
      bind(C, name="weft_mesh_halo")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: kind(*)
      type(c_ptr), intent(out) :: halo
      integer(c_int) :: c_weft_mesh_halo
    end function c_weft_mesh_halo

    function c_weft_mesh_to_local(mesh, kind, width, host_values, local_values) &
      bind(C, name="weft_mesh_to_local")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: host_values
      type(c_ptr), value, intent(in) :: local_values
      integer(c_int) :: c_weft_mesh_to_local
    end function c_weft_mesh_to_local

    function c_weft_mesh_to_local_int(mesh, kind, width, host_values, local_values) &
      bind(C, name="weft_mesh_to_local_int")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: host_values
      type(c_ptr), value, intent(in) :: local_values
      integer(c_int) :: c_weft_mesh_to_local_int
    end function c_weft_mesh_to_local_int

    function c_weft_mesh_to_host(mesh, kind, width, local_values, host_values) &
      bind(C, name="weft_mesh_to_host")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: local_values
      type(c_ptr), value, intent(in) :: host_values
      integer(c_int) :: c_weft_mesh_to_host
    end function c_weft_mesh_to_host

    function c_weft_mesh_to_host_int(mesh, kind, width, local_values, host_values) &
      bind(C, name="weft_mesh_to_host_int")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: local_values
      type(c_ptr), value, intent(in) :: host_values
      integer(c_int) :: c_weft_mesh_to_host_int
    end function c_weft_mesh_to_host_int

    function c_weft_mesh_set_field(mesh, kind, name, width, values) &
      bind(C, name="weft_mesh_set_field")
      import
      implicit none
      type(c_ptr), value, intent(in) :: mesh
      character(kind=c_char), intent(in) :: kind(*)
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_mesh_set_field
    end function c_weft_mesh_set_field

    function c_weft_nbody_create(context, nbody) &
      bind(C, name="weft_nbody_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), intent(out) :: nbody
      integer(c_int) :: c_weft_nbody_create
    end function c_weft_nbody_create

    function c_weft_nbody_set(nbody, n, mass, x, y, z, vx, vy, vz, inc) &
      bind(C, name="weft_nbody_set")
      import
      implicit none
      type(c_ptr), value, intent(in) :: nbody
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: mass
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      type(c_ptr), value, intent(in) :: vx
      type(c_ptr), value, intent(in) :: vy
      type(c_ptr), value, intent(in) :: vz
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_nbody_set
    end function c_weft_nbody_set

    function c_weft_nbody_read(nbody, path) &
      bind(C, name="weft_nbody_read")
      import
      implicit none
      type(c_ptr), value, intent(in) :: nbody
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: c_weft_nbody_read
    end function c_weft_nbody_read

    function c_weft_nbody_step(nbody, dt) &
      bind(C, name="weft_nbody_step")
      import
      implicit none
      type(c_ptr), value, intent(in) :: nbody
      real(c_double), value, intent(in) :: dt
      integer(c_int) :: c_weft_nbody_step
    end function c_weft_nbody_step

    function c_weft_nbody_get(nbody, capacity, x, y, z, vx, vy, vz, inc) &
      bind(C, name="weft_nbody_get")
      import
      implicit none
      type(c_ptr), value, intent(in) :: nbody
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      type(c_ptr), value, intent(in) :: vx
      type(c_ptr), value, intent(in) :: vy
      type(c_ptr), value, intent(in) :: vz
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_nbody_get
    end function c_weft_nbody_get

    function c_weft_nbody_get_masses(nbody, capacity, ids, mass) &
      bind(C, name="weft_nbody_get_masses")
      import
      implicit none
      type(c_ptr), value, intent(in) :: nbody
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: ids
      type(c_ptr), value, intent(in) :: mass
      integer(c_int) :: c_weft_nbody_get_masses
    end function c_weft_nbody_get_masses

    function c_weft_destroy(object) &
      bind(C, name="weft_destroy")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      integer(c_int) :: c_weft_destroy
    end function c_weft_destroy

    function c_weft_set_int(object, key, value) &
      bind(C, name="weft_set_int")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      character(kind=c_char), intent(in) :: key(*)
      integer(c_int64_t), value, intent(in) :: value
      integer(c_int) :: c_weft_set_int
    end function c_weft_set_int

    function c_weft_set_real(object, key, value) &
      bind(C, name="weft_set_real")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      character(kind=c_char), intent(in) :: key(*)
      real(c_double), value, intent(in) :: value
      integer(c_int) :: c_weft_set_real
    end function c_weft_set_real

    function c_weft_set_string(object, key, value) &
      bind(C, name="weft_set_string")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      character(kind=c_char), intent(in) :: key(*)
      character(kind=c_char), intent(in) :: value(*)
      integer(c_int) :: c_weft_set_string
    end function c_weft_set_string

    function c_weft_get_int(object, key, value) &
      bind(C, name="weft_get_int")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      character(kind=c_char), intent(in) :: key(*)
      type(c_ptr), value, intent(in) :: value
      integer(c_int) :: c_weft_get_int
    end function c_weft_get_int

    function c_weft_get_real(object, key, value) &
      bind(C, name="weft_get_real")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      character(kind=c_char), intent(in) :: key(*)
      type(c_ptr), value, intent(in) :: value
      integer(c_int) :: c_weft_get_real
    end function c_weft_get_real

    function c_weft_get_string(object, key, capacity, value) &
      bind(C, name="weft_get_string")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      character(kind=c_char), intent(in) :: key(*)
      integer(c_int64_t), value, intent(in) :: capacity
      character(kind=c_char), intent(inout) :: value(*)
      integer(c_int) :: c_weft_get_string
    end function c_weft_get_string

    function c_weft_measure(object, quantity, value) &
      bind(C, name="weft_measure")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      character(kind=c_char), intent(in) :: quantity(*)
      type(c_ptr), value, intent(in) :: value
      integer(c_int) :: c_weft_measure
    end function c_weft_measure

    function c_weft_write(object, path) &
      bind(C, name="weft_write")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: c_weft_write
    end function c_weft_write

    function c_weft_save(object, path) &
      bind(C, name="weft_save")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: c_weft_save
    end function c_weft_save

    function c_weft_load(object, path) &
      bind(C, name="weft_load")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: c_weft_load
    end function c_weft_load

    function c_weft_refuse(object, call, reason) &
      bind(C, name="weft_refuse")
      import
      implicit none
      type(c_ptr), value, intent(in) :: object
      character(kind=c_char), intent(in) :: call(*)
      character(kind=c_char), intent(in) :: reason(*)
      integer(c_int) :: c_weft_refuse
    end function c_weft_refuse

    function c_weft_particles_create(context, particles) &
      bind(C, name="weft_particles_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), intent(out) :: particles
      integer(c_int) :: c_weft_particles_create
    end function c_weft_particles_create

    function c_weft_particles_set(particles, n, x, y, z, vx, vy, vz, inc) &
      bind(C, name="weft_particles_set")
      import
      implicit none
      type(c_ptr), value, intent(in) :: particles
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      type(c_ptr), value, intent(in) :: vx
      type(c_ptr), value, intent(in) :: vy
      type(c_ptr), value, intent(in) :: vz
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_particles_set
    end function c_weft_particles_set

    function c_weft_particles_add(particles, n, x, y, z, vx, vy, vz, inc) &
      bind(C, name="weft_particles_add")
      import
      implicit none
      type(c_ptr), value, intent(in) :: particles
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      type(c_ptr), value, intent(in) :: vx
      type(c_ptr), value, intent(in) :: vy
      type(c_ptr), value, intent(in) :: vz
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_particles_add
    end function c_weft_particles_add

    function c_weft_particles_get(particles, capacity, x, y, z, vx, vy, vz, inc) &
      bind(C, name="weft_particles_get")
      import
      implicit none
      type(c_ptr), value, intent(in) :: particles
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      type(c_ptr), value, intent(in) :: vx
      type(c_ptr), value, intent(in) :: vy
      type(c_ptr), value, intent(in) :: vz
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_particles_get
    end function c_weft_particles_get

    function c_weft_particles_get_ids(particles, capacity, ids) &
      bind(C, name="weft_particles_get_ids")
      import
      implicit none
      type(c_ptr), value, intent(in) :: particles
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: ids
      integer(c_int) :: c_weft_particles_get_ids
    end function c_weft_particles_get_ids

    function c_weft_particles_couple(particles, grid, dt, u, v, w, fx, fy, fz) &
      bind(C, name="weft_particles_couple")
      import
      implicit none
      type(c_ptr), value, intent(in) :: particles
      type(c_ptr), value, intent(in) :: grid
      real(c_double), value, intent(in) :: dt
      type(c_ptr), value, intent(in) :: u
      type(c_ptr), value, intent(in) :: v
      type(c_ptr), value, intent(in) :: w
      type(c_ptr), value, intent(in) :: fx
      type(c_ptr), value, intent(in) :: fy
      type(c_ptr), value, intent(in) :: fz
      integer(c_int) :: c_weft_particles_couple
    end function c_weft_particles_couple

    function c_weft_particles_couple_float(particles, grid, dt, u, v, w, fx, fy, fz) &
      bind(C, name="weft_particles_couple_float")
      import
      implicit none
      type(c_ptr), value, intent(in) :: particles
      type(c_ptr), value, intent(in) :: grid
      real(c_double), value, intent(in) :: dt
      type(c_ptr), value, intent(in) :: u
      type(c_ptr), value, intent(in) :: v
      type(c_ptr), value, intent(in) :: w
      type(c_ptr), value, intent(in) :: fx
      type(c_ptr), value, intent(in) :: fy
      type(c_ptr), value, intent(in) :: fz
      integer(c_int) :: c_weft_particles_couple_float
    end function c_weft_particles_couple_float

    function c_weft_route_create(context, n, part, route) &
      bind(C, name="weft_route_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: part
      type(c_ptr), intent(out) :: route
      integer(c_int) :: c_weft_route_create
    end function c_weft_route_create

    function c_weft_route_forward(route, width, values, received) &
      bind(C, name="weft_route_forward")
      import
      implicit none
      type(c_ptr), value, intent(in) :: route
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: values
      type(c_ptr), value, intent(in) :: received
      integer(c_int) :: c_weft_route_forward
    end function c_weft_route_forward

    function c_weft_route_forward_int(route, width, values, received) &
      bind(C, name="weft_route_forward_int")
      import
      implicit none
      type(c_ptr), value, intent(in) :: route
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: values
      type(c_ptr), value, intent(in) :: received
      integer(c_int) :: c_weft_route_forward_int
    end function c_weft_route_forward_int

    function c_weft_route_back(route, width, received, values) &
      bind(C, name="weft_route_back")
      import
      implicit none
      type(c_ptr), value, intent(in) :: route
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: received
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_route_back
    end function c_weft_route_back

    function c_weft_route_back_int(route, width, received, values) &
      bind(C, name="weft_route_back_int")
      import
      implicit none
      type(c_ptr), value, intent(in) :: route
      integer(c_int64_t), value, intent(in) :: width
      type(c_ptr), value, intent(in) :: received
      type(c_ptr), value, intent(in) :: values
      integer(c_int) :: c_weft_route_back_int
    end function c_weft_route_back_int

    function c_weft_space_charge_create(context, space_charge) &
      bind(C, name="weft_space_charge_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), intent(out) :: space_charge
      integer(c_int) :: c_weft_space_charge_create
    end function c_weft_space_charge_create

    function c_weft_space_charge_field(space_charge, n, x, y, z, inc, q, phi, ex, ey, ez, &
      e_inc) &
      bind(C, name="weft_space_charge_field")
      import
      implicit none
      type(c_ptr), value, intent(in) :: space_charge
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      type(c_ptr), value, intent(in) :: q
      type(c_ptr), value, intent(in) :: phi
      type(c_ptr), value, intent(in) :: ex
      type(c_ptr), value, intent(in) :: ey
      type(c_ptr), value, intent(in) :: ez
      integer(c_int64_t), value, intent(in) :: e_inc
      integer(c_int) :: c_weft_space_charge_field
    end function c_weft_space_charge_field

    function c_weft_spectrum(flow_or_tangle, shells, wavenumbers, energies) &
      bind(C, name="weft_spectrum")
      import
      implicit none
      type(c_ptr), value, intent(in) :: flow_or_tangle
      integer(c_int64_t), value, intent(in) :: shells
      type(c_ptr), value, intent(in) :: wavenumbers
      type(c_ptr), value, intent(in) :: energies
      integer(c_int) :: c_weft_spectrum
    end function c_weft_spectrum

    pure function c_weft_error_message() &
      bind(C, name="weft_error_message")
      import
      implicit none
      type(c_ptr) :: c_weft_error_message
    end function c_weft_error_message

    function c_weft_version(major, minor, patch) &
      bind(C, name="weft_version")
      import
      implicit none
      type(c_ptr), value, intent(in) :: major
      type(c_ptr), value, intent(in) :: minor
      type(c_ptr), value, intent(in) :: patch
      integer(c_int) :: c_weft_version
    end function c_weft_version

    function c_weft_tangle_create(context, tangle) &
      bind(C, name="weft_tangle_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), intent(out) :: tangle
      integer(c_int) :: c_weft_tangle_create
    end function c_weft_tangle_create

    function c_weft_tangle_add(tangle, filaments, sizes, wraps, x, y, z, inc) &
      bind(C, name="weft_tangle_add")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      integer(c_int64_t), value, intent(in) :: filaments
      type(c_ptr), value, intent(in) :: sizes
      type(c_ptr), value, intent(in) :: wraps
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_tangle_add
    end function c_weft_tangle_add

    function c_weft_tangle_add_ring(tangle, centre, normal, radius, points) &
      bind(C, name="weft_tangle_add_ring")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      type(c_ptr), value, intent(in) :: centre
      type(c_ptr), value, intent(in) :: normal
      real(c_double), value, intent(in) :: radius
      integer(c_int64_t), value, intent(in) :: points
      integer(c_int) :: c_weft_tangle_add_ring
    end function c_weft_tangle_add_ring

    function c_weft_tangle_add_line(tangle, axis, through, amplitude, waves, points) &
      bind(C, name="weft_tangle_add_line")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      character(kind=c_char), intent(in) :: axis(*)
      type(c_ptr), value, intent(in) :: through
      real(c_double), value, intent(in) :: amplitude
      integer(c_int64_t), value, intent(in) :: waves
      integer(c_int64_t), value, intent(in) :: points
      integer(c_int) :: c_weft_tangle_add_line
    end function c_weft_tangle_add_line

    function c_weft_tangle_add_random_rings(tangle, rings, radius, points, seed) &
      bind(C, name="weft_tangle_add_random_rings")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      integer(c_int64_t), value, intent(in) :: rings
      real(c_double), value, intent(in) :: radius
      integer(c_int64_t), value, intent(in) :: points
      integer(c_int64_t), value, intent(in) :: seed
      integer(c_int) :: c_weft_tangle_add_random_rings
    end function c_weft_tangle_add_random_rings

    function c_weft_tangle_read(tangle, path) &
      bind(C, name="weft_tangle_read")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: c_weft_tangle_read
    end function c_weft_tangle_read

    function c_weft_tangle_set_normal_fluid(tangle, velocity, user) &
      bind(C, name="weft_tangle_set_normal_fluid")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      type(c_funptr), value, intent(in) :: velocity
      type(c_ptr), value, intent(in) :: user
      integer(c_int) :: c_weft_tangle_set_normal_fluid
    end function c_weft_tangle_set_normal_fluid

    function c_weft_tangle_step(tangle, dt) &
      bind(C, name="weft_tangle_step")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      real(c_double), value, intent(in) :: dt
      integer(c_int) :: c_weft_tangle_step
    end function c_weft_tangle_step

    function c_weft_tangle_set_box(tangle, grid) &
      bind(C, name="weft_tangle_set_box")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      type(c_ptr), value, intent(in) :: grid
      integer(c_int) :: c_weft_tangle_set_box
    end function c_weft_tangle_set_box

    function c_weft_tangle_couple(tangle, grid, dt, u, v, w, fx, fy, fz) &
      bind(C, name="weft_tangle_couple")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      type(c_ptr), value, intent(in) :: grid
      real(c_double), value, intent(in) :: dt
      type(c_ptr), value, intent(in) :: u
      type(c_ptr), value, intent(in) :: v
      type(c_ptr), value, intent(in) :: w
      type(c_ptr), value, intent(in) :: fx
      type(c_ptr), value, intent(in) :: fy
      type(c_ptr), value, intent(in) :: fz
      integer(c_int) :: c_weft_tangle_couple
    end function c_weft_tangle_couple

    function c_weft_tangle_couple_float(tangle, grid, dt, u, v, w, fx, fy, fz) &
      bind(C, name="weft_tangle_couple_float")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      type(c_ptr), value, intent(in) :: grid
      real(c_double), value, intent(in) :: dt
      type(c_ptr), value, intent(in) :: u
      type(c_ptr), value, intent(in) :: v
      type(c_ptr), value, intent(in) :: w
      type(c_ptr), value, intent(in) :: fx
      type(c_ptr), value, intent(in) :: fy
      type(c_ptr), value, intent(in) :: fz
      integer(c_int) :: c_weft_tangle_couple_float
    end function c_weft_tangle_couple_float

    function c_weft_tangle_get(tangle, filament_capacity, sizes, wraps, point_capacity, x, y, &
      z, inc) &
      bind(C, name="weft_tangle_get")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      integer(c_int64_t), value, intent(in) :: filament_capacity
      type(c_ptr), value, intent(in) :: sizes
      type(c_ptr), value, intent(in) :: wraps
      integer(c_int64_t), value, intent(in) :: point_capacity
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_tangle_get
    end function c_weft_tangle_get

    function c_weft_tangle_velocity(tangle, point_capacity, ux, uy, uz, inc) &
      bind(C, name="weft_tangle_velocity")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      integer(c_int64_t), value, intent(in) :: point_capacity
      type(c_ptr), value, intent(in) :: ux
      type(c_ptr), value, intent(in) :: uy
      type(c_ptr), value, intent(in) :: uz
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_tangle_velocity
    end function c_weft_tangle_velocity

    function c_weft_tangle_induced(tangle, n, x, y, z, inc, ux, uy, uz, u_inc) &
      bind(C, name="weft_tangle_induced")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tangle
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      type(c_ptr), value, intent(in) :: ux
      type(c_ptr), value, intent(in) :: uy
      type(c_ptr), value, intent(in) :: uz
      integer(c_int64_t), value, intent(in) :: u_inc
      integer(c_int) :: c_weft_tangle_induced
    end function c_weft_tangle_induced

    function c_weft_tree_create(context, tree) &
      bind(C, name="weft_tree_create")
      import
      implicit none
      type(c_ptr), value, intent(in) :: context
      type(c_ptr), intent(out) :: tree
      integer(c_int) :: c_weft_tree_create
    end function c_weft_tree_create

    function c_weft_tree_set_points(tree, n, x, y, z, inc) &
      bind(C, name="weft_tree_set_points")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tree
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_tree_set_points
    end function c_weft_tree_set_points

    function c_weft_tree_set_targets(tree, n, x, y, z, inc) &
      bind(C, name="weft_tree_set_targets")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tree
      integer(c_int64_t), value, intent(in) :: n
      type(c_ptr), value, intent(in) :: x
      type(c_ptr), value, intent(in) :: y
      type(c_ptr), value, intent(in) :: z
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_tree_set_targets
    end function c_weft_tree_set_targets

    function c_weft_tree_laplace(tree, q, phi, gx, gy, gz, inc) &
      bind(C, name="weft_tree_laplace")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tree
      type(c_ptr), value, intent(in) :: q
      type(c_ptr), value, intent(in) :: phi
      type(c_ptr), value, intent(in) :: gx
      type(c_ptr), value, intent(in) :: gy
      type(c_ptr), value, intent(in) :: gz
      integer(c_int64_t), value, intent(in) :: inc
      integer(c_int) :: c_weft_tree_laplace
    end function c_weft_tree_laplace

    function c_weft_tree_biot_savart(tree, wx, wy, wz, w_inc, ux, uy, uz, u_inc) &
      bind(C, name="weft_tree_biot_savart")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tree
      type(c_ptr), value, intent(in) :: wx
      type(c_ptr), value, intent(in) :: wy
      type(c_ptr), value, intent(in) :: wz
      integer(c_int64_t), value, intent(in) :: w_inc
      type(c_ptr), value, intent(in) :: ux
      type(c_ptr), value, intent(in) :: uy
      type(c_ptr), value, intent(in) :: uz
      integer(c_int64_t), value, intent(in) :: u_inc
      integer(c_int) :: c_weft_tree_biot_savart
    end function c_weft_tree_biot_savart

    function c_weft_tree_neighbors(tree, radius, capacity, counts, ids, distances) &
      bind(C, name="weft_tree_neighbors")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tree
      real(c_double), value, intent(in) :: radius
      integer(c_int64_t), value, intent(in) :: capacity
      type(c_ptr), value, intent(in) :: counts
      type(c_ptr), value, intent(in) :: ids
      type(c_ptr), value, intent(in) :: distances
      integer(c_int) :: c_weft_tree_neighbors
    end function c_weft_tree_neighbors

    function c_weft_tree_evaluate(tree, body_width, bodies, target_width, targets, &
      result_width, results, cluster_width, summarize, combine, accept, add_bodies, &
      add_clusters, user) &
      bind(C, name="weft_tree_evaluate")
      import
      implicit none
      type(c_ptr), value, intent(in) :: tree
      integer(c_int64_t), value, intent(in) :: body_width
      type(c_ptr), value, intent(in) :: bodies
      integer(c_int64_t), value, intent(in) :: target_width
      type(c_ptr), value, intent(in) :: targets
      integer(c_int64_t), value, intent(in) :: result_width
      type(c_ptr), value, intent(in) :: results
      integer(c_int64_t), value, intent(in) :: cluster_width
      type(c_funptr), value, intent(in) :: summarize
      type(c_funptr), value, intent(in) :: combine
      type(c_funptr), value, intent(in) :: accept
      type(c_funptr), value, intent(in) :: add_bodies
      type(c_funptr), value, intent(in) :: add_clusters
      type(c_ptr), value, intent(in) :: user
      integer(c_int) :: c_weft_tree_evaluate
    end function c_weft_tree_evaluate
  end interface
end module weft_c_m
