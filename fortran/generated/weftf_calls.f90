! The Fortran 77 externals, but for the few in f77/.
! Written by fortran/generate.py from the C headers. Do not edit.

subroutine weftf_beam_create(context, beam, ierr)
  use weft_c_m, only: c_weft_beam_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(inout) :: beam
  integer, intent(inout) :: ierr
  type(c_ptr) :: beam_c

  ierr = c_weft_beam_create(as_handle(context), beam_c)
  beam = as_token(beam_c, ierr)
end subroutine weftf_beam_create

subroutine weftf_beam_set(beam, n, x, px, y, py, t, pt, inc, ierr)
  use weft_c_m, only: c_weft_beam_set
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: px(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: py(*)
  real(c_double), intent(in), target :: t(*)
  real(c_double), intent(in), target :: pt(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_set(as_handle(beam), int(n, c_int64_t), as_address(c_loc(x)), &
    as_address(c_loc(px)), as_address(c_loc(y)), as_address(c_loc(py)), &
    as_address(c_loc(t)), as_address(c_loc(pt)), int(inc, c_int64_t))
end subroutine weftf_beam_set

subroutine weftf_beam_sample(beam, distribution, total, emittance, beta, alpha, seed, &
  ierr)
  use weft_c_m, only: c_weft_beam_sample
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  character(*), intent(in) :: distribution
  integer, intent(in) :: total
  real(c_double), intent(in), target :: emittance(*)
  real(c_double), intent(in), target :: beta(*)
  real(c_double), intent(in), target :: alpha(*)
  integer, intent(in) :: seed
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_sample(as_handle(beam), c_string(distribution), int(total, c_int64_t), &
    as_address(c_loc(emittance)), as_address(c_loc(beta)), as_address(c_loc(alpha)), &
    int(seed, c_int64_t))
end subroutine weftf_beam_sample

subroutine weftf_beam_read(beam, path, ierr)
  use weft_c_m, only: c_weft_beam_read
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  character(*), intent(in) :: path
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_read(as_handle(beam), c_string(path))
end subroutine weftf_beam_read

subroutine weftf_beam_track(beam, lattice, passes, ierr)
  use weft_c_m, only: c_weft_beam_track
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  integer(c_int64_t), intent(in) :: lattice
  integer, intent(in) :: passes
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_track(as_handle(beam), as_handle(lattice), int(passes, c_int64_t))
end subroutine weftf_beam_track

subroutine weftf_beam_get(beam, capacity, x, px, y, py, t, pt, inc, ierr)
  use weft_c_m, only: c_weft_beam_get
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: x(*)
  real(c_double), intent(inout), target :: px(*)
  real(c_double), intent(inout), target :: y(*)
  real(c_double), intent(inout), target :: py(*)
  real(c_double), intent(inout), target :: t(*)
  real(c_double), intent(inout), target :: pt(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_get(as_handle(beam), int(capacity, c_int64_t), as_address(c_loc(x)), &
    as_address(c_loc(px)), as_address(c_loc(y)), as_address(c_loc(py)), &
    as_address(c_loc(t)), as_address(c_loc(pt)), int(inc, c_int64_t))
end subroutine weftf_beam_get

subroutine weftf_beam_get_ids(beam, capacity, ids, ierr)
  use weft_c_m, only: c_weft_beam_get_ids
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  integer, intent(in) :: capacity
  integer(c_int64_t), intent(inout), target :: ids(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_get_ids(as_handle(beam), int(capacity, c_int64_t), &
    as_address(c_loc(ids)))
end subroutine weftf_beam_get_ids

subroutine weftf_beam_get_losses(beam, capacity, elements, positions, ierr)
  use weft_c_m, only: c_weft_beam_get_losses
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  integer, intent(in) :: capacity
  integer(c_int64_t), intent(inout), target :: elements(*)
  real(c_double), intent(inout), target :: positions(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_get_losses(as_handle(beam), int(capacity, c_int64_t), &
    as_address(c_loc(elements)), as_address(c_loc(positions)))
end subroutine weftf_beam_get_losses

subroutine weftf_beam_get_history(beam, quantity, capacity, values, ierr)
  use weft_c_m, only: c_weft_beam_get_history
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  character(*), intent(in) :: quantity
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_get_history(as_handle(beam), c_string(quantity), int(capacity, &
    c_int64_t), as_address(c_loc(values)))
end subroutine weftf_beam_get_history

subroutine weftf_beam_write_history(beam, path, ierr)
  use weft_c_m, only: c_weft_beam_write_history
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  character(*), intent(in) :: path
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_write_history(as_handle(beam), c_string(path))
end subroutine weftf_beam_write_history

subroutine weftf_beam_matrix(beam, lattice, matrix, ierr)
  use weft_c_m, only: c_weft_beam_matrix
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  integer(c_int64_t), intent(in) :: lattice
  real(c_double), intent(inout), target :: matrix(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_matrix(as_handle(beam), as_handle(lattice), as_address(c_loc(matrix)))
end subroutine weftf_beam_matrix

subroutine weftf_beam_match(beam, lattice, emittance, beta, alpha, tune, ierr)
  use weft_c_m, only: c_weft_beam_match
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  integer(c_int64_t), intent(in) :: lattice
  real(c_double), intent(in), target :: emittance(*)
  real(c_double), intent(inout), target :: beta(*)
  real(c_double), intent(inout), target :: alpha(*)
  real(c_double), intent(inout), target :: tune(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_match(as_handle(beam), as_handle(lattice), &
    as_address(c_loc(emittance)), as_address(c_loc(beta)), as_address(c_loc(alpha)), &
    as_address(c_loc(tune)))
end subroutine weftf_beam_match

subroutine weftf_beam_write_envelope(beam, path, lattice, passes, emittance, beta, alpha, &
  ierr)
  use weft_c_m, only: c_weft_beam_write_envelope
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: beam
  character(*), intent(in) :: path
  integer(c_int64_t), intent(in) :: lattice
  integer, intent(in) :: passes
  real(c_double), intent(in), target :: emittance(*)
  real(c_double), intent(in), target :: beta(*)
  real(c_double), intent(in), target :: alpha(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_beam_write_envelope(as_handle(beam), c_string(path), as_handle(lattice), &
    int(passes, c_int64_t), as_address(c_loc(emittance)), as_address(c_loc(beta)), &
    as_address(c_loc(alpha)))
end subroutine weftf_beam_write_envelope

subroutine weftf_contours_create(context, contours, ierr)
  use weft_c_m, only: c_weft_contours_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(inout) :: contours
  integer, intent(inout) :: ierr
  type(c_ptr) :: contours_c

  ierr = c_weft_contours_create(as_handle(context), contours_c)
  contours = as_token(contours_c, ierr)
end subroutine weftf_contours_create

subroutine weftf_contours_add(contours, count, sizes, jumps, x, y, inc, ierr)
  use weft_c_m, only: c_weft_contours_add
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: contours
  integer, intent(in) :: count
  integer(c_int64_t), intent(in), target :: sizes(*)
  real(c_double), intent(in), target :: jumps(*)
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_contours_add(as_handle(contours), int(count, c_int64_t), &
    as_address(c_loc(sizes)), as_address(c_loc(jumps)), as_address(c_loc(x)), &
    as_address(c_loc(y)), int(inc, c_int64_t))
end subroutine weftf_contours_add

subroutine weftf_contours_add_circle(contours, x, y, radius, jump, nodes, ierr)
  use weft_c_m, only: c_weft_contours_add_circle
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: contours
  real(c_double), intent(in) :: x
  real(c_double), intent(in) :: y
  real(c_double), intent(in) :: radius
  real(c_double), intent(in) :: jump
  integer, intent(in) :: nodes
  integer, intent(inout) :: ierr

  ierr = c_weft_contours_add_circle(as_handle(contours), x, y, radius, jump, int(nodes, &
    c_int64_t))
end subroutine weftf_contours_add_circle

subroutine weftf_contours_add_ellipse(contours, x, y, a, b, angle, jump, nodes, ierr)
  use weft_c_m, only: c_weft_contours_add_ellipse
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: contours
  real(c_double), intent(in) :: x
  real(c_double), intent(in) :: y
  real(c_double), intent(in) :: a
  real(c_double), intent(in) :: b
  real(c_double), intent(in) :: angle
  real(c_double), intent(in) :: jump
  integer, intent(in) :: nodes
  integer, intent(inout) :: ierr

  ierr = c_weft_contours_add_ellipse(as_handle(contours), x, y, a, b, angle, jump, &
    int(nodes, c_int64_t))
end subroutine weftf_contours_add_ellipse

subroutine weftf_contours_add_profile(contours, x, y, n, radii, vorticities, rings, nodes, &
  ierr)
  use weft_c_m, only: c_weft_contours_add_profile
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: contours
  real(c_double), intent(in) :: x
  real(c_double), intent(in) :: y
  integer, intent(in) :: n
  real(c_double), intent(in), target :: radii(*)
  real(c_double), intent(in), target :: vorticities(*)
  integer, intent(in) :: rings
  integer, intent(in) :: nodes
  integer, intent(inout) :: ierr

  ierr = c_weft_contours_add_profile(as_handle(contours), x, y, int(n, c_int64_t), &
    as_address(c_loc(radii)), as_address(c_loc(vorticities)), int(rings, c_int64_t), &
    int(nodes, c_int64_t))
end subroutine weftf_contours_add_profile

subroutine weftf_contours_add_background(contours, rings, ierr)
  use weft_c_m, only: c_weft_contours_add_background
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: contours
  integer, intent(in) :: rings
  integer, intent(inout) :: ierr

  ierr = c_weft_contours_add_background(as_handle(contours), int(rings, c_int64_t))
end subroutine weftf_contours_add_background

subroutine weftf_contours_read(contours, path, ierr)
  use weft_c_m, only: c_weft_contours_read
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: contours
  character(*), intent(in) :: path
  integer, intent(inout) :: ierr

  ierr = c_weft_contours_read(as_handle(contours), c_string(path))
end subroutine weftf_contours_read

subroutine weftf_contours_induced(contours, n, x, y, inc, u, v, u_inc, ierr)
  use weft_c_m, only: c_weft_contours_induced
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: contours
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  integer, intent(in) :: inc
  real(c_double), intent(inout), target :: u(*)
  real(c_double), intent(inout), target :: v(*)
  integer, intent(in) :: u_inc
  integer, intent(inout) :: ierr

  ierr = c_weft_contours_induced(as_handle(contours), int(n, c_int64_t), &
    as_address(c_loc(x)), as_address(c_loc(y)), int(inc, c_int64_t), as_address(c_loc(u)), &
    as_address(c_loc(v)), int(u_inc, c_int64_t))
end subroutine weftf_contours_induced

subroutine weftf_contours_step(contours, dt, ierr)
  use weft_c_m, only: c_weft_contours_step
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: contours
  real(c_double), intent(in) :: dt
  integer, intent(inout) :: ierr

  ierr = c_weft_contours_step(as_handle(contours), dt)
end subroutine weftf_contours_step

subroutine weftf_contours_get(contours, contour_capacity, sizes, jumps, node_capacity, x, &
  y, inc, ierr)
  use weft_c_m, only: c_weft_contours_get
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: contours
  integer, intent(in) :: contour_capacity
  integer(c_int64_t), intent(inout), target :: sizes(*)
  real(c_double), intent(inout), target :: jumps(*)
  integer, intent(in) :: node_capacity
  real(c_double), intent(inout), target :: x(*)
  real(c_double), intent(inout), target :: y(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_contours_get(as_handle(contours), int(contour_capacity, c_int64_t), &
    as_address(c_loc(sizes)), as_address(c_loc(jumps)), int(node_capacity, c_int64_t), &
    as_address(c_loc(x)), as_address(c_loc(y)), int(inc, c_int64_t))
end subroutine weftf_contours_get

subroutine weftf_contours_get_shapes(contours, capacity, areas, x, y, inc, angles, &
  aspects, ierr)
  use weft_c_m, only: c_weft_contours_get_shapes
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: contours
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: areas(*)
  real(c_double), intent(inout), target :: x(*)
  real(c_double), intent(inout), target :: y(*)
  integer, intent(in) :: inc
  real(c_double), intent(inout), target :: angles(*)
  real(c_double), intent(inout), target :: aspects(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_contours_get_shapes(as_handle(contours), int(capacity, c_int64_t), &
    as_address(c_loc(areas)), as_address(c_loc(x)), as_address(c_loc(y)), int(inc, &
    c_int64_t), as_address(c_loc(angles)), as_address(c_loc(aspects)))
end subroutine weftf_contours_get_shapes

subroutine weftf_euler_create(mesh, euler, ierr)
  use weft_c_m, only: c_weft_euler_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  integer(c_int64_t), intent(inout) :: euler
  integer, intent(inout) :: ierr
  type(c_ptr) :: euler_c

  ierr = c_weft_euler_create(as_handle(mesh), euler_c)
  euler = as_token(euler_c, ierr)
end subroutine weftf_euler_create

subroutine weftf_euler_boundary(euler, marker, kind, ierr)
  use weft_c_m, only: c_weft_euler_boundary
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: euler
  character(*), intent(in) :: marker
  character(*), intent(in) :: kind
  integer, intent(inout) :: ierr

  ierr = c_weft_euler_boundary(as_handle(euler), c_string(marker), c_string(kind))
end subroutine weftf_euler_boundary

subroutine weftf_euler_solve(euler, ierr)
  use weft_c_m, only: c_weft_euler_solve
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: euler
  integer, intent(inout) :: ierr

  ierr = c_weft_euler_solve(as_handle(euler))
end subroutine weftf_euler_solve

subroutine weftf_euler_step(euler, dt, ierr)
  use weft_c_m, only: c_weft_euler_step
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: euler
  real(c_double), intent(in) :: dt
  integer, intent(inout) :: ierr

  ierr = c_weft_euler_step(as_handle(euler), dt)
end subroutine weftf_euler_step

subroutine weftf_euler_set(euler, n, density, pressure, vx, vy, vz, inc, ierr)
  use weft_c_m, only: c_weft_euler_set
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: euler
  integer, intent(in) :: n
  real(c_double), intent(in), target :: density(*)
  real(c_double), intent(in), target :: pressure(*)
  real(c_double), intent(in), target :: vx(*)
  real(c_double), intent(in), target :: vy(*)
  real(c_double), intent(in), target :: vz(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_euler_set(as_handle(euler), int(n, c_int64_t), as_address(c_loc(density)), &
    as_address(c_loc(pressure)), as_address(c_loc(vx)), as_address(c_loc(vy)), &
    as_address(c_loc(vz)), int(inc, c_int64_t))
end subroutine weftf_euler_set

subroutine weftf_euler_get(euler, capacity, density, pressure, vx, vy, vz, inc, ierr)
  use weft_c_m, only: c_weft_euler_get
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: euler
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: density(*)
  real(c_double), intent(inout), target :: pressure(*)
  real(c_double), intent(inout), target :: vx(*)
  real(c_double), intent(inout), target :: vy(*)
  real(c_double), intent(inout), target :: vz(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_euler_get(as_handle(euler), int(capacity, c_int64_t), &
    as_address(c_loc(density)), as_address(c_loc(pressure)), as_address(c_loc(vx)), &
    as_address(c_loc(vy)), as_address(c_loc(vz)), int(inc, c_int64_t))
end subroutine weftf_euler_get

subroutine weftf_flow_create(context, size, flow, ierr)
  use weft_c_m, only: c_weft_flow_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(in), target :: size(*)
  integer(c_int64_t), intent(inout) :: flow
  integer, intent(inout) :: ierr
  type(c_ptr) :: flow_c

  ierr = c_weft_flow_create(as_handle(context), as_address(c_loc(size)), flow_c)
  flow = as_token(flow_c, ierr)
end subroutine weftf_flow_create

subroutine weftf_flow_block(flow, first, count, ierr)
  use weft_c_m, only: c_weft_flow_block
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: flow
  integer(c_int64_t), intent(inout), target :: first(*)
  integer(c_int64_t), intent(inout), target :: count(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_flow_block(as_handle(flow), as_address(c_loc(first)), &
    as_address(c_loc(count)))
end subroutine weftf_flow_block

subroutine weftf_flow_set_velocity(flow, u, v, w, ierr)
  use weft_c_m, only: c_weft_flow_set_velocity
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: flow
  real(c_double), intent(in), target :: u(*)
  real(c_double), intent(in), target :: v(*)
  real(c_double), intent(in), target :: w(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_flow_set_velocity(as_handle(flow), as_address(c_loc(u)), &
    as_address(c_loc(v)), as_address(c_loc(w)))
end subroutine weftf_flow_set_velocity

subroutine weftf_flow_set_spectrum(flow, shells, energies, seed, ierr)
  use weft_c_m, only: c_weft_flow_set_spectrum
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: flow
  integer, intent(in) :: shells
  real(c_double), intent(in), target :: energies(*)
  integer, intent(in) :: seed
  integer, intent(inout) :: ierr

  ierr = c_weft_flow_set_spectrum(as_handle(flow), int(shells, c_int64_t), &
    as_address(c_loc(energies)), int(seed, c_int64_t))
end subroutine weftf_flow_set_spectrum

subroutine weftf_flow_get_velocity(flow, u, v, w, ierr)
  use weft_c_m, only: c_weft_flow_get_velocity
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: flow
  real(c_double), intent(inout), target :: u(*)
  real(c_double), intent(inout), target :: v(*)
  real(c_double), intent(inout), target :: w(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_flow_get_velocity(as_handle(flow), as_address(c_loc(u)), &
    as_address(c_loc(v)), as_address(c_loc(w)))
end subroutine weftf_flow_get_velocity

subroutine weftf_flow_attach(flow, tangle_or_particles, ierr)
  use weft_c_m, only: c_weft_flow_attach
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: flow
  integer(c_int64_t), intent(in) :: tangle_or_particles
  integer, intent(inout) :: ierr

  ierr = c_weft_flow_attach(as_handle(flow), as_handle(tangle_or_particles))
end subroutine weftf_flow_attach

subroutine weftf_flow_step(flow, dt, ierr)
  use weft_c_m, only: c_weft_flow_step
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: flow
  real(c_double), intent(in) :: dt
  integer, intent(inout) :: ierr

  ierr = c_weft_flow_step(as_handle(flow), dt)
end subroutine weftf_flow_step

subroutine weftf_forest_create(context, dimension, roots, cells, ghosts, fields, forest, &
  ierr)
  use weft_c_m, only: c_weft_forest_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer, intent(in) :: dimension
  integer(c_int64_t), intent(in), target :: roots(*)
  integer(c_int64_t), intent(in), target :: cells(*)
  integer, intent(in) :: ghosts
  integer, intent(in) :: fields
  integer(c_int64_t), intent(inout) :: forest
  integer, intent(inout) :: ierr
  type(c_ptr) :: forest_c

  ierr = c_weft_forest_create(as_handle(context), int(dimension, c_int64_t), &
    as_address(c_loc(roots)), as_address(c_loc(cells)), int(ghosts, c_int64_t), int(fields, &
    c_int64_t), forest_c)
  forest = as_token(forest_c, ierr)
end subroutine weftf_forest_create

subroutine weftf_forest_blocks(forest, capacity, levels, corners, widths, outer, ierr)
  use weft_c_m, only: c_weft_forest_blocks
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: forest
  integer, intent(in) :: capacity
  integer(c_int64_t), intent(inout), target :: levels(*)
  real(c_double), intent(inout), target :: corners(*)
  real(c_double), intent(inout), target :: widths(*)
  integer(c_int64_t), intent(inout), target :: outer(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_forest_blocks(as_handle(forest), int(capacity, c_int64_t), &
    as_address(c_loc(levels)), as_address(c_loc(corners)), as_address(c_loc(widths)), &
    as_address(c_loc(outer)))
end subroutine weftf_forest_blocks

subroutine weftf_forest_fill_ghosts(forest, capacity, u, ierr)
  use weft_c_m, only: c_weft_forest_fill_ghosts
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: forest
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: u(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_forest_fill_ghosts(as_handle(forest), int(capacity, c_int64_t), &
    as_address(c_loc(u)))
end subroutine weftf_forest_fill_ghosts

subroutine weftf_forest_match_fluxes(forest, capacity, fx, fy, fz, ierr)
  use weft_c_m, only: c_weft_forest_match_fluxes
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: forest
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: fx(*)
  real(c_double), intent(inout), target :: fy(*)
  real(c_double), intent(inout), target :: fz(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_forest_match_fluxes(as_handle(forest), int(capacity, c_int64_t), &
    as_address(c_loc(fx)), as_address(c_loc(fy)), as_address(c_loc(fz)))
end subroutine weftf_forest_match_fluxes

subroutine weftf_forest_adapt(forest, capacity, u, flags, weights, ierr)
  use weft_c_m, only: c_weft_forest_adapt
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: forest
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: u(*)
  integer(c_int64_t), intent(in), target :: flags(*)
  real(c_double), intent(in), target :: weights(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_forest_adapt(as_handle(forest), int(capacity, c_int64_t), &
    as_address(c_loc(u)), as_address(c_loc(flags)), as_address(c_loc(weights)))
end subroutine weftf_forest_adapt

subroutine weftf_forest_reduce(forest, operation, width, values, results, ierr)
  use weft_c_m, only: c_weft_forest_reduce
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: forest
  character(*), intent(in) :: operation
  integer, intent(in) :: width
  real(c_double), intent(in), target :: values(*)
  real(c_double), intent(inout), target :: results(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_forest_reduce(as_handle(forest), c_string(operation), int(width, c_int64_t), &
    as_address(c_loc(values)), as_address(c_loc(results)))
end subroutine weftf_forest_reduce

subroutine weftf_forest_write(forest, path, capacity, u, ierr)
  use weft_c_m, only: c_weft_forest_write
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: forest
  character(*), intent(in) :: path
  integer, intent(in) :: capacity
  real(c_double), intent(in), target :: u(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_forest_write(as_handle(forest), c_string(path), int(capacity, c_int64_t), &
    as_address(c_loc(u)))
end subroutine weftf_forest_write

subroutine weftf_forest_save(forest, path, capacity, u, ierr)
  use weft_c_m, only: c_weft_forest_save
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: forest
  character(*), intent(in) :: path
  integer, intent(in) :: capacity
  real(c_double), intent(in), target :: u(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_forest_save(as_handle(forest), c_string(path), int(capacity, c_int64_t), &
    as_address(c_loc(u)))
end subroutine weftf_forest_save

subroutine weftf_forest_load(forest, path, capacity, u, ierr)
  use weft_c_m, only: c_weft_forest_load
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: forest
  character(*), intent(in) :: path
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: u(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_forest_load(as_handle(forest), c_string(path), int(capacity, c_int64_t), &
    as_address(c_loc(u)))
end subroutine weftf_forest_load

subroutine weftf_grid_create(context, size, first, count, stride, grid, ierr)
  use weft_c_m, only: c_weft_grid_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(in), target :: size(*)
  integer(c_int64_t), intent(in), target :: first(*)
  integer(c_int64_t), intent(in), target :: count(*)
  integer(c_int64_t), intent(in), target :: stride(*)
  integer(c_int64_t), intent(inout) :: grid
  integer, intent(inout) :: ierr
  type(c_ptr) :: grid_c

  ierr = c_weft_grid_create(as_handle(context), as_address(c_loc(size)), &
    as_address(c_loc(first)), as_address(c_loc(count)), as_address(c_loc(stride)), grid_c)
  grid = as_token(grid_c, ierr)
end subroutine weftf_grid_create

subroutine weftf_grid_set_coordinates(grid, axis, n, coordinates, ierr)
  use weft_c_m, only: c_weft_grid_set_coordinates
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: grid
  character(*), intent(in) :: axis
  integer, intent(in) :: n
  real(c_double), intent(in), target :: coordinates(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_grid_set_coordinates(as_handle(grid), c_string(axis), int(n, c_int64_t), &
    as_address(c_loc(coordinates)))
end subroutine weftf_grid_set_coordinates

subroutine weftf_grid_set_stride(grid, array, stride, ierr)
  use weft_c_m, only: c_weft_grid_set_stride
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: grid
  character(*), intent(in) :: array
  integer(c_int64_t), intent(in), target :: stride(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_grid_set_stride(as_handle(grid), c_string(array), as_address(c_loc(stride)))
end subroutine weftf_grid_set_stride

subroutine weftf_grid_interpolate(grid, component, field, n, x, y, z, inc, values, ierr)
  use weft_c_m, only: c_weft_grid_interpolate
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: grid
  integer, intent(in) :: component
  real(c_double), intent(in), target :: field(*)
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  real(c_double), intent(inout), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_grid_interpolate(as_handle(grid), int(component, c_int), &
    as_address(c_loc(field)), int(n, c_int64_t), as_address(c_loc(x)), as_address(c_loc(y)), &
    as_address(c_loc(z)), int(inc, c_int64_t), as_address(c_loc(values)))
end subroutine weftf_grid_interpolate

subroutine weftf_grid_interpolate_float(grid, component, field, n, x, y, z, inc, values, &
  ierr)
  use weft_c_m, only: c_weft_grid_interpolate_float
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: grid
  integer, intent(in) :: component
  real(c_float), intent(in), target :: field(*)
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  real(c_double), intent(inout), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_grid_interpolate_float(as_handle(grid), int(component, c_int), &
    as_address(c_loc(field)), int(n, c_int64_t), as_address(c_loc(x)), as_address(c_loc(y)), &
    as_address(c_loc(z)), int(inc, c_int64_t), as_address(c_loc(values)))
end subroutine weftf_grid_interpolate_float

subroutine weftf_grid_spread(grid, component, n, x, y, z, inc, amounts, field, ierr)
  use weft_c_m, only: c_weft_grid_spread
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: grid
  integer, intent(in) :: component
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  real(c_double), intent(in), target :: amounts(*)
  real(c_double), intent(inout), target :: field(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_grid_spread(as_handle(grid), int(component, c_int), int(n, c_int64_t), &
    as_address(c_loc(x)), as_address(c_loc(y)), as_address(c_loc(z)), int(inc, c_int64_t), &
    as_address(c_loc(amounts)), as_address(c_loc(field)))
end subroutine weftf_grid_spread

subroutine weftf_grid_spread_float(grid, component, n, x, y, z, inc, amounts, field, ierr)
  use weft_c_m, only: c_weft_grid_spread_float
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: grid
  integer, intent(in) :: component
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  real(c_double), intent(in), target :: amounts(*)
  real(c_float), intent(inout), target :: field(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_grid_spread_float(as_handle(grid), int(component, c_int), int(n, c_int64_t), &
    as_address(c_loc(x)), as_address(c_loc(y)), as_address(c_loc(z)), int(inc, c_int64_t), &
    as_address(c_loc(amounts)), as_address(c_loc(field)))
end subroutine weftf_grid_spread_float

subroutine weftf_halo_create(context, owned, ghosts, ids, halo, ierr)
  use weft_c_m, only: c_weft_halo_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer, intent(in) :: owned
  integer, intent(in) :: ghosts
  integer(c_int64_t), intent(in), target :: ids(*)
  integer(c_int64_t), intent(inout) :: halo
  integer, intent(inout) :: ierr
  type(c_ptr) :: halo_c

  ierr = c_weft_halo_create(as_handle(context), int(owned, c_int64_t), int(ghosts, &
    c_int64_t), as_address(c_loc(ids)), halo_c)
  halo = as_token(halo_c, ierr)
end subroutine weftf_halo_create

subroutine weftf_halo_update(halo, width, values, ierr)
  use weft_c_m, only: c_weft_halo_update
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: halo
  integer, intent(in) :: width
  real(c_double), intent(inout), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_halo_update(as_handle(halo), int(width, c_int64_t), &
    as_address(c_loc(values)))
end subroutine weftf_halo_update

subroutine weftf_halo_update_int(halo, width, values, ierr)
  use weft_c_m, only: c_weft_halo_update_int
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: halo
  integer, intent(in) :: width
  integer(c_int64_t), intent(inout), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_halo_update_int(as_handle(halo), int(width, c_int64_t), &
    as_address(c_loc(values)))
end subroutine weftf_halo_update_int

subroutine weftf_halo_accumulate(halo, width, values, ierr)
  use weft_c_m, only: c_weft_halo_accumulate
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: halo
  integer, intent(in) :: width
  real(c_double), intent(inout), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_halo_accumulate(as_handle(halo), int(width, c_int64_t), &
    as_address(c_loc(values)))
end subroutine weftf_halo_accumulate

subroutine weftf_halo_accumulate_int(halo, width, values, ierr)
  use weft_c_m, only: c_weft_halo_accumulate_int
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: halo
  integer, intent(in) :: width
  integer(c_int64_t), intent(inout), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_halo_accumulate_int(as_handle(halo), int(width, c_int64_t), &
    as_address(c_loc(values)))
end subroutine weftf_halo_accumulate_int

subroutine weftf_halo_begin(halo, width, values, ierr)
  use weft_c_m, only: c_weft_halo_begin
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: halo
  integer, intent(in) :: width
  real(c_double), intent(in), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_halo_begin(as_handle(halo), int(width, c_int64_t), &
    as_address(c_loc(values)))
end subroutine weftf_halo_begin

subroutine weftf_halo_end(halo, width, values, ierr)
  use weft_c_m, only: c_weft_halo_end
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: halo
  integer, intent(in) :: width
  real(c_double), intent(inout), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_halo_end(as_handle(halo), int(width, c_int64_t), as_address(c_loc(values)))
end subroutine weftf_halo_end

subroutine weftf_lattice_create(context, lattice, ierr)
  use weft_c_m, only: c_weft_lattice_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(inout) :: lattice
  integer, intent(inout) :: ierr
  type(c_ptr) :: lattice_c

  ierr = c_weft_lattice_create(as_handle(context), lattice_c)
  lattice = as_token(lattice_c, ierr)
end subroutine weftf_lattice_create

subroutine weftf_lattice_read(lattice, path, ierr)
  use weft_c_m, only: c_weft_lattice_read
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: lattice
  character(*), intent(in) :: path
  integer, intent(inout) :: ierr

  ierr = c_weft_lattice_read(as_handle(lattice), c_string(path))
end subroutine weftf_lattice_read

subroutine weftf_lattice_parse(lattice, text, ierr)
  use weft_c_m, only: c_weft_lattice_parse
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: lattice
  character(*), intent(in) :: text
  integer, intent(inout) :: ierr

  ierr = c_weft_lattice_parse(as_handle(lattice), c_string(text))
end subroutine weftf_lattice_parse

subroutine weftf_lattice_set_variable(lattice, name, value, ierr)
  use weft_c_m, only: c_weft_lattice_set_variable
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: lattice
  character(*), intent(in) :: name
  real(c_double), intent(in) :: value
  integer, intent(inout) :: ierr

  ierr = c_weft_lattice_set_variable(as_handle(lattice), c_string(name), value)
end subroutine weftf_lattice_set_variable

subroutine weftf_lattice_get_variable(lattice, name, value, ierr)
  use weft_c_m, only: c_weft_lattice_get_variable
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: lattice
  character(*), intent(in) :: name
  real(c_double), intent(inout), target :: value
  integer, intent(inout) :: ierr

  ierr = c_weft_lattice_get_variable(as_handle(lattice), c_string(name), &
    as_address(c_loc(value)))
end subroutine weftf_lattice_get_variable

subroutine weftf_lattice_set_map(lattice, element, map, ierr)
  use weft_c_m, only: c_weft_lattice_set_map
  use weftf_arguments_m
  use weftf_callbacks_m
  implicit none
  integer(c_int64_t), intent(in) :: lattice
  character(*), intent(in) :: element
  procedure() :: map
  integer, intent(inout) :: ierr

  ierr = c_weft_lattice_set_map(as_handle(lattice), c_string(element), &
    as_callback(c_funloc(map), c_funloc(lattice_set_map_map)), as_user(c_funloc(map)))
end subroutine weftf_lattice_set_map

subroutine weftf_lattice_get_name(lattice, index, name, ierr)
  use weft_c_m, only: c_weft_lattice_get_name
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: lattice
  integer, intent(in) :: index
  character(*), intent(inout) :: name
  integer, intent(inout) :: ierr
  character(len(name) + 1) :: name_c

  ierr = c_weft_lattice_get_name(as_handle(lattice), int(index, c_int64_t), len(name_c, &
    c_int64_t), name_c)
  if (ierr == 0) call give_string(name_c, name)
end subroutine weftf_lattice_get_name

subroutine weftf_lattice_optics(lattice, quantity, capacity, values, ierr)
  use weft_c_m, only: c_weft_lattice_optics
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: lattice
  character(*), intent(in) :: quantity
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_lattice_optics(as_handle(lattice), c_string(quantity), int(capacity, &
    c_int64_t), as_address(c_loc(values)))
end subroutine weftf_lattice_optics

subroutine weftf_mapper_create(context, mapper, ierr)
  use weft_c_m, only: c_weft_mapper_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(inout) :: mapper
  integer, intent(inout) :: ierr
  type(c_ptr) :: mapper_c

  ierr = c_weft_mapper_create(as_handle(context), mapper_c)
  mapper = as_token(mapper_c, ierr)
end subroutine weftf_mapper_create

subroutine weftf_mapper_graph(mapper, n, ids, degrees, neighbors, weights, part, ierr)
  use weft_c_m, only: c_weft_mapper_graph
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mapper
  integer, intent(in) :: n
  integer(c_int64_t), intent(in), target :: ids(*)
  integer(c_int64_t), intent(in), target :: degrees(*)
  integer(c_int64_t), intent(in), target :: neighbors(*)
  real(c_double), intent(in), target :: weights(*)
  integer(c_int64_t), intent(inout), target :: part(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mapper_graph(as_handle(mapper), int(n, c_int64_t), as_address(c_loc(ids)), &
    as_address(c_loc(degrees)), as_address(c_loc(neighbors)), as_address(c_loc(weights)), &
    as_address(c_loc(part)))
end subroutine weftf_mapper_graph

subroutine weftf_mapper_points(mapper, n, x, y, z, inc, weights, part, ierr)
  use weft_c_m, only: c_weft_mapper_points
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mapper
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  real(c_double), intent(in), target :: weights(*)
  integer(c_int64_t), intent(inout), target :: part(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mapper_points(as_handle(mapper), int(n, c_int64_t), as_address(c_loc(x)), &
    as_address(c_loc(y)), as_address(c_loc(z)), int(inc, c_int64_t), &
    as_address(c_loc(weights)), as_address(c_loc(part)))
end subroutine weftf_mapper_points

subroutine weftf_mapper_locate(mapper, n, x, y, z, inc, part, ierr)
  use weft_c_m, only: c_weft_mapper_locate
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mapper
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  integer(c_int64_t), intent(inout), target :: part(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mapper_locate(as_handle(mapper), int(n, c_int64_t), as_address(c_loc(x)), &
    as_address(c_loc(y)), as_address(c_loc(z)), int(inc, c_int64_t), &
    as_address(c_loc(part)))
end subroutine weftf_mapper_locate

subroutine weftf_mesh_create(context, mesh, ierr)
  use weft_c_m, only: c_weft_mesh_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(inout) :: mesh
  integer, intent(inout) :: ierr
  type(c_ptr) :: mesh_c

  ierr = c_weft_mesh_create(as_handle(context), mesh_c)
  mesh = as_token(mesh_c, ierr)
end subroutine weftf_mesh_create

subroutine weftf_mesh_read(mesh, path, ierr)
  use weft_c_m, only: c_weft_mesh_read
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: path
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_read(as_handle(mesh), c_string(path))
end subroutine weftf_mesh_read

subroutine weftf_mesh_set_nodes(mesh, dimension, n, ids, x, y, z, inc, ierr)
  use weft_c_m, only: c_weft_mesh_set_nodes
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  integer, intent(in) :: dimension
  integer, intent(in) :: n
  integer(c_int64_t), intent(in), target :: ids(*)
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_set_nodes(as_handle(mesh), int(dimension, c_int64_t), int(n, &
    c_int64_t), as_address(c_loc(ids)), as_address(c_loc(x)), as_address(c_loc(y)), &
    as_address(c_loc(z)), int(inc, c_int64_t))
end subroutine weftf_mesh_set_nodes

subroutine weftf_mesh_set_cells(mesh, n, ids, sizes, corners, ierr)
  use weft_c_m, only: c_weft_mesh_set_cells
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  integer, intent(in) :: n
  integer(c_int64_t), intent(in), target :: ids(*)
  integer(c_int64_t), intent(in), target :: sizes(*)
  integer(c_int64_t), intent(in), target :: corners(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_set_cells(as_handle(mesh), int(n, c_int64_t), as_address(c_loc(ids)), &
    as_address(c_loc(sizes)), as_address(c_loc(corners)))
end subroutine weftf_mesh_set_cells

subroutine weftf_mesh_set_marker(mesh, marker, n, sizes, corners, ierr)
  use weft_c_m, only: c_weft_mesh_set_marker
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: marker
  integer, intent(in) :: n
  integer(c_int64_t), intent(in), target :: sizes(*)
  integer(c_int64_t), intent(in), target :: corners(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_set_marker(as_handle(mesh), c_string(marker), int(n, c_int64_t), &
    as_address(c_loc(sizes)), as_address(c_loc(corners)))
end subroutine weftf_mesh_set_marker

subroutine weftf_mesh_distribute(mesh, n, weights, part, ierr)
  use weft_c_m, only: c_weft_mesh_distribute
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  integer, intent(in) :: n
  real(c_double), intent(in), target :: weights(*)
  integer(c_int64_t), intent(in), target :: part(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_distribute(as_handle(mesh), int(n, c_int64_t), &
    as_address(c_loc(weights)), as_address(c_loc(part)))
end subroutine weftf_mesh_distribute

subroutine weftf_mesh_get_ids(mesh, kind, capacity, ids, owners, ierr)
  use weft_c_m, only: c_weft_mesh_get_ids
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: kind
  integer, intent(in) :: capacity
  integer(c_int64_t), intent(inout), target :: ids(*)
  integer(c_int64_t), intent(inout), target :: owners(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_get_ids(as_handle(mesh), c_string(kind), int(capacity, c_int64_t), &
    as_address(c_loc(ids)), as_address(c_loc(owners)))
end subroutine weftf_mesh_get_ids

subroutine weftf_mesh_get_host_ids(mesh, kind, capacity, ids, ierr)
  use weft_c_m, only: c_weft_mesh_get_host_ids
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: kind
  integer, intent(in) :: capacity
  integer(c_int64_t), intent(inout), target :: ids(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_get_host_ids(as_handle(mesh), c_string(kind), int(capacity, c_int64_t), &
    as_address(c_loc(ids)))
end subroutine weftf_mesh_get_host_ids

subroutine weftf_mesh_get_links(mesh, from, to, capacity, sizes, width, link_capacity, &
  links, ierr)
  use weft_c_m, only: c_weft_mesh_get_links
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: from
  character(*), intent(in) :: to
  integer, intent(in) :: capacity
  integer(c_int64_t), intent(inout), target :: sizes(*)
  integer, intent(in) :: width
  integer, intent(in) :: link_capacity
  integer(c_int64_t), intent(inout), target :: links(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_get_links(as_handle(mesh), c_string(from), c_string(to), int(capacity, &
    c_int64_t), as_address(c_loc(sizes)), int(width, c_int64_t), int(link_capacity, &
    c_int64_t), as_address(c_loc(links)))
end subroutine weftf_mesh_get_links

subroutine weftf_mesh_get_positions(mesh, kind, capacity, x, y, z, inc, ierr)
  use weft_c_m, only: c_weft_mesh_get_positions
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: kind
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: x(*)
  real(c_double), intent(inout), target :: y(*)
  real(c_double), intent(inout), target :: z(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_get_positions(as_handle(mesh), c_string(kind), int(capacity, &
    c_int64_t), as_address(c_loc(x)), as_address(c_loc(y)), as_address(c_loc(z)), int(inc, &
    c_int64_t))
end subroutine weftf_mesh_get_positions

subroutine weftf_mesh_get_volumes(mesh, kind, capacity, volumes, ierr)
  use weft_c_m, only: c_weft_mesh_get_volumes
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: kind
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: volumes(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_get_volumes(as_handle(mesh), c_string(kind), int(capacity, c_int64_t), &
    as_address(c_loc(volumes)))
end subroutine weftf_mesh_get_volumes

subroutine weftf_mesh_get_normals(mesh, kind, capacity, x, y, z, inc, ierr)
  use weft_c_m, only: c_weft_mesh_get_normals
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: kind
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: x(*)
  real(c_double), intent(inout), target :: y(*)
  real(c_double), intent(inout), target :: z(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_get_normals(as_handle(mesh), c_string(kind), int(capacity, c_int64_t), &
    as_address(c_loc(x)), as_address(c_loc(y)), as_address(c_loc(z)), int(inc, c_int64_t))
end subroutine weftf_mesh_get_normals

subroutine weftf_mesh_get_marker_name(mesh, index, name, ierr)
  use weft_c_m, only: c_weft_mesh_get_marker_name
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  integer, intent(in) :: index
  character(*), intent(inout) :: name
  integer, intent(inout) :: ierr
  character(len(name) + 1) :: name_c

  ierr = c_weft_mesh_get_marker_name(as_handle(mesh), int(index, c_int64_t), len(name_c, &
    c_int64_t), name_c)
  if (ierr == 0) call give_string(name_c, name)
end subroutine weftf_mesh_get_marker_name

subroutine weftf_mesh_get_marker(mesh, marker, kind, capacity, flags, ierr)
  use weft_c_m, only: c_weft_mesh_get_marker
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: marker
  character(*), intent(in) :: kind
  integer, intent(in) :: capacity
  integer(c_int64_t), intent(inout), target :: flags(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_get_marker(as_handle(mesh), c_string(marker), c_string(kind), &
    int(capacity, c_int64_t), as_address(c_loc(flags)))
end subroutine weftf_mesh_get_marker

subroutine weftf_mesh_get_marker_normals(mesh, marker, capacity, x, y, z, inc, ierr)
  use weft_c_m, only: c_weft_mesh_get_marker_normals
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: marker
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: x(*)
  real(c_double), intent(inout), target :: y(*)
  real(c_double), intent(inout), target :: z(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_get_marker_normals(as_handle(mesh), c_string(marker), int(capacity, &
    c_int64_t), as_address(c_loc(x)), as_address(c_loc(y)), as_address(c_loc(z)), int(inc, &
    c_int64_t))
end subroutine weftf_mesh_get_marker_normals

subroutine weftf_mesh_halo(mesh, kind, halo, ierr)
  use weft_c_m, only: c_weft_mesh_halo
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: kind
  integer(c_int64_t), intent(inout) :: halo
  integer, intent(inout) :: ierr
  type(c_ptr) :: halo_c

  ierr = c_weft_mesh_halo(as_handle(mesh), c_string(kind), halo_c)
  halo = as_token(halo_c, ierr)
end subroutine weftf_mesh_halo

subroutine weftf_mesh_to_local(mesh, kind, width, host_values, local_values, ierr)
  use weft_c_m, only: c_weft_mesh_to_local
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: kind
  integer, intent(in) :: width
  real(c_double), intent(in), target :: host_values(*)
  real(c_double), intent(inout), target :: local_values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_to_local(as_handle(mesh), c_string(kind), int(width, c_int64_t), &
    as_address(c_loc(host_values)), as_address(c_loc(local_values)))
end subroutine weftf_mesh_to_local

subroutine weftf_mesh_to_local_int(mesh, kind, width, host_values, local_values, ierr)
  use weft_c_m, only: c_weft_mesh_to_local_int
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: kind
  integer, intent(in) :: width
  integer(c_int64_t), intent(in), target :: host_values(*)
  integer(c_int64_t), intent(inout), target :: local_values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_to_local_int(as_handle(mesh), c_string(kind), int(width, c_int64_t), &
    as_address(c_loc(host_values)), as_address(c_loc(local_values)))
end subroutine weftf_mesh_to_local_int

subroutine weftf_mesh_to_host(mesh, kind, width, local_values, host_values, ierr)
  use weft_c_m, only: c_weft_mesh_to_host
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: kind
  integer, intent(in) :: width
  real(c_double), intent(in), target :: local_values(*)
  real(c_double), intent(inout), target :: host_values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_to_host(as_handle(mesh), c_string(kind), int(width, c_int64_t), &
    as_address(c_loc(local_values)), as_address(c_loc(host_values)))
end subroutine weftf_mesh_to_host

subroutine weftf_mesh_to_host_int(mesh, kind, width, local_values, host_values, ierr)
  use weft_c_m, only: c_weft_mesh_to_host_int
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: kind
  integer, intent(in) :: width
  integer(c_int64_t), intent(in), target :: local_values(*)
  integer(c_int64_t), intent(inout), target :: host_values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_to_host_int(as_handle(mesh), c_string(kind), int(width, c_int64_t), &
    as_address(c_loc(local_values)), as_address(c_loc(host_values)))
end subroutine weftf_mesh_to_host_int

subroutine weftf_mesh_set_field(mesh, kind, name, width, values, ierr)
  use weft_c_m, only: c_weft_mesh_set_field
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: mesh
  character(*), intent(in) :: kind
  character(*), intent(in) :: name
  integer, intent(in) :: width
  real(c_double), intent(in), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_mesh_set_field(as_handle(mesh), c_string(kind), c_string(name), int(width, &
    c_int64_t), as_address(c_loc(values)))
end subroutine weftf_mesh_set_field

subroutine weftf_nbody_create(context, nbody, ierr)
  use weft_c_m, only: c_weft_nbody_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(inout) :: nbody
  integer, intent(inout) :: ierr
  type(c_ptr) :: nbody_c

  ierr = c_weft_nbody_create(as_handle(context), nbody_c)
  nbody = as_token(nbody_c, ierr)
end subroutine weftf_nbody_create

subroutine weftf_nbody_set(nbody, n, mass, x, y, z, vx, vy, vz, inc, ierr)
  use weft_c_m, only: c_weft_nbody_set
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: nbody
  integer, intent(in) :: n
  real(c_double), intent(in), target :: mass(*)
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  real(c_double), intent(in), target :: vx(*)
  real(c_double), intent(in), target :: vy(*)
  real(c_double), intent(in), target :: vz(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_nbody_set(as_handle(nbody), int(n, c_int64_t), as_address(c_loc(mass)), &
    as_address(c_loc(x)), as_address(c_loc(y)), as_address(c_loc(z)), as_address(c_loc(vx)), &
    as_address(c_loc(vy)), as_address(c_loc(vz)), int(inc, c_int64_t))
end subroutine weftf_nbody_set

subroutine weftf_nbody_read(nbody, path, ierr)
  use weft_c_m, only: c_weft_nbody_read
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: nbody
  character(*), intent(in) :: path
  integer, intent(inout) :: ierr

  ierr = c_weft_nbody_read(as_handle(nbody), c_string(path))
end subroutine weftf_nbody_read

subroutine weftf_nbody_step(nbody, dt, ierr)
  use weft_c_m, only: c_weft_nbody_step
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: nbody
  real(c_double), intent(in) :: dt
  integer, intent(inout) :: ierr

  ierr = c_weft_nbody_step(as_handle(nbody), dt)
end subroutine weftf_nbody_step

subroutine weftf_nbody_get(nbody, capacity, x, y, z, vx, vy, vz, inc, ierr)
  use weft_c_m, only: c_weft_nbody_get
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: nbody
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: x(*)
  real(c_double), intent(inout), target :: y(*)
  real(c_double), intent(inout), target :: z(*)
  real(c_double), intent(inout), target :: vx(*)
  real(c_double), intent(inout), target :: vy(*)
  real(c_double), intent(inout), target :: vz(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_nbody_get(as_handle(nbody), int(capacity, c_int64_t), as_address(c_loc(x)), &
    as_address(c_loc(y)), as_address(c_loc(z)), as_address(c_loc(vx)), &
    as_address(c_loc(vy)), as_address(c_loc(vz)), int(inc, c_int64_t))
end subroutine weftf_nbody_get

subroutine weftf_nbody_get_masses(nbody, capacity, ids, mass, ierr)
  use weft_c_m, only: c_weft_nbody_get_masses
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: nbody
  integer, intent(in) :: capacity
  integer(c_int64_t), intent(inout), target :: ids(*)
  real(c_double), intent(inout), target :: mass(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_nbody_get_masses(as_handle(nbody), int(capacity, c_int64_t), &
    as_address(c_loc(ids)), as_address(c_loc(mass)))
end subroutine weftf_nbody_get_masses

subroutine weftf_set_int(object, key, value, ierr)
  use weft_c_m, only: c_weft_set_int
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: object
  character(*), intent(in) :: key
  integer, intent(in) :: value
  integer, intent(inout) :: ierr

  ierr = c_weft_set_int(as_handle(object), c_string(key), int(value, c_int64_t))
end subroutine weftf_set_int

subroutine weftf_set_real(object, key, value, ierr)
  use weft_c_m, only: c_weft_set_real
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: object
  character(*), intent(in) :: key
  real(c_double), intent(in) :: value
  integer, intent(inout) :: ierr

  ierr = c_weft_set_real(as_handle(object), c_string(key), value)
end subroutine weftf_set_real

subroutine weftf_set_string(object, key, value, ierr)
  use weft_c_m, only: c_weft_set_string
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: object
  character(*), intent(in) :: key
  character(*), intent(in) :: value
  integer, intent(inout) :: ierr

  ierr = c_weft_set_string(as_handle(object), c_string(key), c_string(value))
end subroutine weftf_set_string

subroutine weftf_get_int(object, key, value, ierr)
  use weft_c_m, only: c_weft_get_int
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: object
  character(*), intent(in) :: key
  integer, intent(inout) :: value
  integer, intent(inout) :: ierr
  integer(c_int64_t), target :: value_c

  ierr = c_weft_get_int(as_handle(object), c_string(key), c_loc(value_c))
  if (ierr == 0) call give_count("weft_get_int", int(value_c, c_int64_t), value, ierr)
end subroutine weftf_get_int

subroutine weftf_get_real(object, key, value, ierr)
  use weft_c_m, only: c_weft_get_real
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: object
  character(*), intent(in) :: key
  real(c_double), intent(inout), target :: value
  integer, intent(inout) :: ierr

  ierr = c_weft_get_real(as_handle(object), c_string(key), as_address(c_loc(value)))
end subroutine weftf_get_real

subroutine weftf_get_string(object, key, value, ierr)
  use weft_c_m, only: c_weft_get_string
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: object
  character(*), intent(in) :: key
  character(*), intent(inout) :: value
  integer, intent(inout) :: ierr
  character(len(value) + 1) :: value_c

  ierr = c_weft_get_string(as_handle(object), c_string(key), len(value_c, c_int64_t), &
    value_c)
  if (ierr == 0) call give_string(value_c, value)
end subroutine weftf_get_string

subroutine weftf_measure(object, quantity, value, ierr)
  use weft_c_m, only: c_weft_measure
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: object
  character(*), intent(in) :: quantity
  real(c_double), intent(inout), target :: value
  integer, intent(inout) :: ierr

  ierr = c_weft_measure(as_handle(object), c_string(quantity), as_address(c_loc(value)))
end subroutine weftf_measure

subroutine weftf_write(object, path, ierr)
  use weft_c_m, only: c_weft_write
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: object
  character(*), intent(in) :: path
  integer, intent(inout) :: ierr

  ierr = c_weft_write(as_handle(object), c_string(path))
end subroutine weftf_write

subroutine weftf_save(object, path, ierr)
  use weft_c_m, only: c_weft_save
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: object
  character(*), intent(in) :: path
  integer, intent(inout) :: ierr

  ierr = c_weft_save(as_handle(object), c_string(path))
end subroutine weftf_save

subroutine weftf_load(object, path, ierr)
  use weft_c_m, only: c_weft_load
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: object
  character(*), intent(in) :: path
  integer, intent(inout) :: ierr

  ierr = c_weft_load(as_handle(object), c_string(path))
end subroutine weftf_load

subroutine weftf_refuse(object, call, reason, ierr)
  use weft_c_m, only: c_weft_refuse
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: object
  character(*), intent(in) :: call
  character(*), intent(in) :: reason
  integer, intent(inout) :: ierr

  ierr = c_weft_refuse(as_handle(object), c_string(call), c_string(reason))
end subroutine weftf_refuse

subroutine weftf_particles_create(context, particles, ierr)
  use weft_c_m, only: c_weft_particles_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(inout) :: particles
  integer, intent(inout) :: ierr
  type(c_ptr) :: particles_c

  ierr = c_weft_particles_create(as_handle(context), particles_c)
  particles = as_token(particles_c, ierr)
end subroutine weftf_particles_create

subroutine weftf_particles_set(particles, n, x, y, z, vx, vy, vz, inc, ierr)
  use weft_c_m, only: c_weft_particles_set
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: particles
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  real(c_double), intent(in), target :: vx(*)
  real(c_double), intent(in), target :: vy(*)
  real(c_double), intent(in), target :: vz(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_particles_set(as_handle(particles), int(n, c_int64_t), as_address(c_loc(x)), &
    as_address(c_loc(y)), as_address(c_loc(z)), as_address(c_loc(vx)), &
    as_address(c_loc(vy)), as_address(c_loc(vz)), int(inc, c_int64_t))
end subroutine weftf_particles_set

subroutine weftf_particles_add(particles, n, x, y, z, vx, vy, vz, inc, ierr)
  use weft_c_m, only: c_weft_particles_add
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: particles
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  real(c_double), intent(in), target :: vx(*)
  real(c_double), intent(in), target :: vy(*)
  real(c_double), intent(in), target :: vz(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_particles_add(as_handle(particles), int(n, c_int64_t), as_address(c_loc(x)), &
    as_address(c_loc(y)), as_address(c_loc(z)), as_address(c_loc(vx)), &
    as_address(c_loc(vy)), as_address(c_loc(vz)), int(inc, c_int64_t))
end subroutine weftf_particles_add

subroutine weftf_particles_get(particles, capacity, x, y, z, vx, vy, vz, inc, ierr)
  use weft_c_m, only: c_weft_particles_get
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: particles
  integer, intent(in) :: capacity
  real(c_double), intent(inout), target :: x(*)
  real(c_double), intent(inout), target :: y(*)
  real(c_double), intent(inout), target :: z(*)
  real(c_double), intent(inout), target :: vx(*)
  real(c_double), intent(inout), target :: vy(*)
  real(c_double), intent(inout), target :: vz(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_particles_get(as_handle(particles), int(capacity, c_int64_t), &
    as_address(c_loc(x)), as_address(c_loc(y)), as_address(c_loc(z)), as_address(c_loc(vx)), &
    as_address(c_loc(vy)), as_address(c_loc(vz)), int(inc, c_int64_t))
end subroutine weftf_particles_get

subroutine weftf_particles_get_ids(particles, capacity, ids, ierr)
  use weft_c_m, only: c_weft_particles_get_ids
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: particles
  integer, intent(in) :: capacity
  integer(c_int64_t), intent(inout), target :: ids(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_particles_get_ids(as_handle(particles), int(capacity, c_int64_t), &
    as_address(c_loc(ids)))
end subroutine weftf_particles_get_ids

subroutine weftf_particles_couple(particles, grid, dt, u, v, w, fx, fy, fz, ierr)
  use weft_c_m, only: c_weft_particles_couple
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: particles
  integer(c_int64_t), intent(in) :: grid
  real(c_double), intent(in) :: dt
  real(c_double), intent(in), target :: u(*)
  real(c_double), intent(in), target :: v(*)
  real(c_double), intent(in), target :: w(*)
  real(c_double), intent(inout), target :: fx(*)
  real(c_double), intent(inout), target :: fy(*)
  real(c_double), intent(inout), target :: fz(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_particles_couple(as_handle(particles), as_handle(grid), dt, &
    as_address(c_loc(u)), as_address(c_loc(v)), as_address(c_loc(w)), as_address(c_loc(fx)), &
    as_address(c_loc(fy)), as_address(c_loc(fz)))
end subroutine weftf_particles_couple

subroutine weftf_particles_couple_float(particles, grid, dt, u, v, w, fx, fy, fz, ierr)
  use weft_c_m, only: c_weft_particles_couple_float
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: particles
  integer(c_int64_t), intent(in) :: grid
  real(c_double), intent(in) :: dt
  real(c_float), intent(in), target :: u(*)
  real(c_float), intent(in), target :: v(*)
  real(c_float), intent(in), target :: w(*)
  real(c_float), intent(inout), target :: fx(*)
  real(c_float), intent(inout), target :: fy(*)
  real(c_float), intent(inout), target :: fz(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_particles_couple_float(as_handle(particles), as_handle(grid), dt, &
    as_address(c_loc(u)), as_address(c_loc(v)), as_address(c_loc(w)), as_address(c_loc(fx)), &
    as_address(c_loc(fy)), as_address(c_loc(fz)))
end subroutine weftf_particles_couple_float

subroutine weftf_route_create(context, n, part, route, ierr)
  use weft_c_m, only: c_weft_route_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer, intent(in) :: n
  integer(c_int64_t), intent(in), target :: part(*)
  integer(c_int64_t), intent(inout) :: route
  integer, intent(inout) :: ierr
  type(c_ptr) :: route_c

  ierr = c_weft_route_create(as_handle(context), int(n, c_int64_t), as_address(c_loc(part)), &
    route_c)
  route = as_token(route_c, ierr)
end subroutine weftf_route_create

subroutine weftf_route_forward(route, width, values, received, ierr)
  use weft_c_m, only: c_weft_route_forward
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: route
  integer, intent(in) :: width
  real(c_double), intent(in), target :: values(*)
  real(c_double), intent(inout), target :: received(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_route_forward(as_handle(route), int(width, c_int64_t), &
    as_address(c_loc(values)), as_address(c_loc(received)))
end subroutine weftf_route_forward

subroutine weftf_route_forward_int(route, width, values, received, ierr)
  use weft_c_m, only: c_weft_route_forward_int
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: route
  integer, intent(in) :: width
  integer(c_int64_t), intent(in), target :: values(*)
  integer(c_int64_t), intent(inout), target :: received(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_route_forward_int(as_handle(route), int(width, c_int64_t), &
    as_address(c_loc(values)), as_address(c_loc(received)))
end subroutine weftf_route_forward_int

subroutine weftf_route_back(route, width, received, values, ierr)
  use weft_c_m, only: c_weft_route_back
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: route
  integer, intent(in) :: width
  real(c_double), intent(in), target :: received(*)
  real(c_double), intent(inout), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_route_back(as_handle(route), int(width, c_int64_t), &
    as_address(c_loc(received)), as_address(c_loc(values)))
end subroutine weftf_route_back

subroutine weftf_route_back_int(route, width, received, values, ierr)
  use weft_c_m, only: c_weft_route_back_int
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: route
  integer, intent(in) :: width
  integer(c_int64_t), intent(in), target :: received(*)
  integer(c_int64_t), intent(inout), target :: values(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_route_back_int(as_handle(route), int(width, c_int64_t), &
    as_address(c_loc(received)), as_address(c_loc(values)))
end subroutine weftf_route_back_int

subroutine weftf_space_charge_create(context, space_charge, ierr)
  use weft_c_m, only: c_weft_space_charge_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(inout) :: space_charge
  integer, intent(inout) :: ierr
  type(c_ptr) :: space_charge_c

  ierr = c_weft_space_charge_create(as_handle(context), space_charge_c)
  space_charge = as_token(space_charge_c, ierr)
end subroutine weftf_space_charge_create

subroutine weftf_space_charge_field(space_charge, n, x, y, z, inc, q, phi, ex, ey, ez, &
  e_inc, ierr)
  use weft_c_m, only: c_weft_space_charge_field
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: space_charge
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  real(c_double), intent(in), target :: q(*)
  real(c_double), intent(inout), target :: phi(*)
  real(c_double), intent(inout), target :: ex(*)
  real(c_double), intent(inout), target :: ey(*)
  real(c_double), intent(inout), target :: ez(*)
  integer, intent(in) :: e_inc
  integer, intent(inout) :: ierr

  ierr = c_weft_space_charge_field(as_handle(space_charge), int(n, c_int64_t), &
    as_address(c_loc(x)), as_address(c_loc(y)), as_address(c_loc(z)), int(inc, c_int64_t), &
    as_address(c_loc(q)), as_address(c_loc(phi)), as_address(c_loc(ex)), &
    as_address(c_loc(ey)), as_address(c_loc(ez)), int(e_inc, c_int64_t))
end subroutine weftf_space_charge_field

subroutine weftf_spectrum(flow_or_tangle, shells, wavenumbers, energies, ierr)
  use weft_c_m, only: c_weft_spectrum
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: flow_or_tangle
  integer, intent(in) :: shells
  real(c_double), intent(inout), target :: wavenumbers(*)
  real(c_double), intent(inout), target :: energies(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_spectrum(as_handle(flow_or_tangle), int(shells, c_int64_t), &
    as_address(c_loc(wavenumbers)), as_address(c_loc(energies)))
end subroutine weftf_spectrum

subroutine weftf_version(major, minor, patch, ierr)
  use weft_c_m, only: c_weft_version
  use weftf_arguments_m
  implicit none
  integer, intent(inout) :: major
  integer, intent(inout) :: minor
  integer, intent(inout) :: patch
  integer, intent(inout) :: ierr
  integer(c_int), target :: major_c
  integer(c_int), target :: minor_c
  integer(c_int), target :: patch_c

  ierr = c_weft_version(c_loc(major_c), c_loc(minor_c), c_loc(patch_c))
  if (ierr == 0) call give_count("weft_version", int(major_c, c_int64_t), major, ierr)
  if (ierr == 0) call give_count("weft_version", int(minor_c, c_int64_t), minor, ierr)
  if (ierr == 0) call give_count("weft_version", int(patch_c, c_int64_t), patch, ierr)
end subroutine weftf_version

subroutine weftf_tangle_create(context, tangle, ierr)
  use weft_c_m, only: c_weft_tangle_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(inout) :: tangle
  integer, intent(inout) :: ierr
  type(c_ptr) :: tangle_c

  ierr = c_weft_tangle_create(as_handle(context), tangle_c)
  tangle = as_token(tangle_c, ierr)
end subroutine weftf_tangle_create

subroutine weftf_tangle_add(tangle, filaments, sizes, wraps, x, y, z, inc, ierr)
  use weft_c_m, only: c_weft_tangle_add
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  integer, intent(in) :: filaments
  integer(c_int64_t), intent(in), target :: sizes(*)
  integer(c_int64_t), intent(in), target :: wraps(*)
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_add(as_handle(tangle), int(filaments, c_int64_t), &
    as_address(c_loc(sizes)), as_address(c_loc(wraps)), as_address(c_loc(x)), &
    as_address(c_loc(y)), as_address(c_loc(z)), int(inc, c_int64_t))
end subroutine weftf_tangle_add

subroutine weftf_tangle_add_ring(tangle, centre, normal, radius, points, ierr)
  use weft_c_m, only: c_weft_tangle_add_ring
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  real(c_double), intent(in), target :: centre(*)
  real(c_double), intent(in), target :: normal(*)
  real(c_double), intent(in) :: radius
  integer, intent(in) :: points
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_add_ring(as_handle(tangle), as_address(c_loc(centre)), &
    as_address(c_loc(normal)), radius, int(points, c_int64_t))
end subroutine weftf_tangle_add_ring

subroutine weftf_tangle_add_line(tangle, axis, through, amplitude, waves, points, ierr)
  use weft_c_m, only: c_weft_tangle_add_line
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  character(*), intent(in) :: axis
  real(c_double), intent(in), target :: through(*)
  real(c_double), intent(in) :: amplitude
  integer, intent(in) :: waves
  integer, intent(in) :: points
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_add_line(as_handle(tangle), c_string(axis), &
    as_address(c_loc(through)), amplitude, int(waves, c_int64_t), int(points, c_int64_t))
end subroutine weftf_tangle_add_line

subroutine weftf_tangle_add_random_rings(tangle, rings, radius, points, seed, ierr)
  use weft_c_m, only: c_weft_tangle_add_random_rings
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  integer, intent(in) :: rings
  real(c_double), intent(in) :: radius
  integer, intent(in) :: points
  integer, intent(in) :: seed
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_add_random_rings(as_handle(tangle), int(rings, c_int64_t), radius, &
    int(points, c_int64_t), int(seed, c_int64_t))
end subroutine weftf_tangle_add_random_rings

subroutine weftf_tangle_read(tangle, path, ierr)
  use weft_c_m, only: c_weft_tangle_read
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  character(*), intent(in) :: path
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_read(as_handle(tangle), c_string(path))
end subroutine weftf_tangle_read

subroutine weftf_tangle_set_normal_fluid(tangle, velocity, ierr)
  use weft_c_m, only: c_weft_tangle_set_normal_fluid
  use weftf_arguments_m
  use weftf_callbacks_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  procedure() :: velocity
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_set_normal_fluid(as_handle(tangle), as_callback(c_funloc(velocity), &
    c_funloc(tangle_set_normal_fluid_velocity)), as_user(c_funloc(velocity)))
end subroutine weftf_tangle_set_normal_fluid

subroutine weftf_tangle_step(tangle, dt, ierr)
  use weft_c_m, only: c_weft_tangle_step
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  real(c_double), intent(in) :: dt
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_step(as_handle(tangle), dt)
end subroutine weftf_tangle_step

subroutine weftf_tangle_set_box(tangle, grid, ierr)
  use weft_c_m, only: c_weft_tangle_set_box
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  integer(c_int64_t), intent(in) :: grid
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_set_box(as_handle(tangle), as_handle(grid))
end subroutine weftf_tangle_set_box

subroutine weftf_tangle_couple(tangle, grid, dt, u, v, w, fx, fy, fz, ierr)
  use weft_c_m, only: c_weft_tangle_couple
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  integer(c_int64_t), intent(in) :: grid
  real(c_double), intent(in) :: dt
  real(c_double), intent(in), target :: u(*)
  real(c_double), intent(in), target :: v(*)
  real(c_double), intent(in), target :: w(*)
  real(c_double), intent(inout), target :: fx(*)
  real(c_double), intent(inout), target :: fy(*)
  real(c_double), intent(inout), target :: fz(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_couple(as_handle(tangle), as_handle(grid), dt, as_address(c_loc(u)), &
    as_address(c_loc(v)), as_address(c_loc(w)), as_address(c_loc(fx)), &
    as_address(c_loc(fy)), as_address(c_loc(fz)))
end subroutine weftf_tangle_couple

subroutine weftf_tangle_couple_float(tangle, grid, dt, u, v, w, fx, fy, fz, ierr)
  use weft_c_m, only: c_weft_tangle_couple_float
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  integer(c_int64_t), intent(in) :: grid
  real(c_double), intent(in) :: dt
  real(c_float), intent(in), target :: u(*)
  real(c_float), intent(in), target :: v(*)
  real(c_float), intent(in), target :: w(*)
  real(c_float), intent(inout), target :: fx(*)
  real(c_float), intent(inout), target :: fy(*)
  real(c_float), intent(inout), target :: fz(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_couple_float(as_handle(tangle), as_handle(grid), dt, &
    as_address(c_loc(u)), as_address(c_loc(v)), as_address(c_loc(w)), as_address(c_loc(fx)), &
    as_address(c_loc(fy)), as_address(c_loc(fz)))
end subroutine weftf_tangle_couple_float

subroutine weftf_tangle_get(tangle, filament_capacity, sizes, wraps, point_capacity, x, y, &
  z, inc, ierr)
  use weft_c_m, only: c_weft_tangle_get
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  integer, intent(in) :: filament_capacity
  integer(c_int64_t), intent(inout), target :: sizes(*)
  integer(c_int64_t), intent(inout), target :: wraps(*)
  integer, intent(in) :: point_capacity
  real(c_double), intent(inout), target :: x(*)
  real(c_double), intent(inout), target :: y(*)
  real(c_double), intent(inout), target :: z(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_get(as_handle(tangle), int(filament_capacity, c_int64_t), &
    as_address(c_loc(sizes)), as_address(c_loc(wraps)), int(point_capacity, c_int64_t), &
    as_address(c_loc(x)), as_address(c_loc(y)), as_address(c_loc(z)), int(inc, c_int64_t))
end subroutine weftf_tangle_get

subroutine weftf_tangle_velocity(tangle, point_capacity, ux, uy, uz, inc, ierr)
  use weft_c_m, only: c_weft_tangle_velocity
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  integer, intent(in) :: point_capacity
  real(c_double), intent(inout), target :: ux(*)
  real(c_double), intent(inout), target :: uy(*)
  real(c_double), intent(inout), target :: uz(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_velocity(as_handle(tangle), int(point_capacity, c_int64_t), &
    as_address(c_loc(ux)), as_address(c_loc(uy)), as_address(c_loc(uz)), int(inc, &
    c_int64_t))
end subroutine weftf_tangle_velocity

subroutine weftf_tangle_induced(tangle, n, x, y, z, inc, ux, uy, uz, u_inc, ierr)
  use weft_c_m, only: c_weft_tangle_induced
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tangle
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  real(c_double), intent(inout), target :: ux(*)
  real(c_double), intent(inout), target :: uy(*)
  real(c_double), intent(inout), target :: uz(*)
  integer, intent(in) :: u_inc
  integer, intent(inout) :: ierr

  ierr = c_weft_tangle_induced(as_handle(tangle), int(n, c_int64_t), as_address(c_loc(x)), &
    as_address(c_loc(y)), as_address(c_loc(z)), int(inc, c_int64_t), as_address(c_loc(ux)), &
    as_address(c_loc(uy)), as_address(c_loc(uz)), int(u_inc, c_int64_t))
end subroutine weftf_tangle_induced

subroutine weftf_tree_create(context, tree, ierr)
  use weft_c_m, only: c_weft_tree_create
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: context
  integer(c_int64_t), intent(inout) :: tree
  integer, intent(inout) :: ierr
  type(c_ptr) :: tree_c

  ierr = c_weft_tree_create(as_handle(context), tree_c)
  tree = as_token(tree_c, ierr)
end subroutine weftf_tree_create

subroutine weftf_tree_set_points(tree, n, x, y, z, inc, ierr)
  use weft_c_m, only: c_weft_tree_set_points
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tree
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_tree_set_points(as_handle(tree), int(n, c_int64_t), as_address(c_loc(x)), &
    as_address(c_loc(y)), as_address(c_loc(z)), int(inc, c_int64_t))
end subroutine weftf_tree_set_points

subroutine weftf_tree_set_targets(tree, n, x, y, z, inc, ierr)
  use weft_c_m, only: c_weft_tree_set_targets
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tree
  integer, intent(in) :: n
  real(c_double), intent(in), target :: x(*)
  real(c_double), intent(in), target :: y(*)
  real(c_double), intent(in), target :: z(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_tree_set_targets(as_handle(tree), int(n, c_int64_t), as_address(c_loc(x)), &
    as_address(c_loc(y)), as_address(c_loc(z)), int(inc, c_int64_t))
end subroutine weftf_tree_set_targets

subroutine weftf_tree_laplace(tree, q, phi, gx, gy, gz, inc, ierr)
  use weft_c_m, only: c_weft_tree_laplace
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tree
  real(c_double), intent(in), target :: q(*)
  real(c_double), intent(inout), target :: phi(*)
  real(c_double), intent(inout), target :: gx(*)
  real(c_double), intent(inout), target :: gy(*)
  real(c_double), intent(inout), target :: gz(*)
  integer, intent(in) :: inc
  integer, intent(inout) :: ierr

  ierr = c_weft_tree_laplace(as_handle(tree), as_address(c_loc(q)), as_address(c_loc(phi)), &
    as_address(c_loc(gx)), as_address(c_loc(gy)), as_address(c_loc(gz)), int(inc, &
    c_int64_t))
end subroutine weftf_tree_laplace

subroutine weftf_tree_biot_savart(tree, wx, wy, wz, w_inc, ux, uy, uz, u_inc, ierr)
  use weft_c_m, only: c_weft_tree_biot_savart
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tree
  real(c_double), intent(in), target :: wx(*)
  real(c_double), intent(in), target :: wy(*)
  real(c_double), intent(in), target :: wz(*)
  integer, intent(in) :: w_inc
  real(c_double), intent(inout), target :: ux(*)
  real(c_double), intent(inout), target :: uy(*)
  real(c_double), intent(inout), target :: uz(*)
  integer, intent(in) :: u_inc
  integer, intent(inout) :: ierr

  ierr = c_weft_tree_biot_savart(as_handle(tree), as_address(c_loc(wx)), &
    as_address(c_loc(wy)), as_address(c_loc(wz)), int(w_inc, c_int64_t), &
    as_address(c_loc(ux)), as_address(c_loc(uy)), as_address(c_loc(uz)), int(u_inc, &
    c_int64_t))
end subroutine weftf_tree_biot_savart

subroutine weftf_tree_neighbors(tree, radius, capacity, counts, ids, distances, ierr)
  use weft_c_m, only: c_weft_tree_neighbors
  use weftf_arguments_m
  implicit none
  integer(c_int64_t), intent(in) :: tree
  real(c_double), intent(in) :: radius
  integer, intent(in) :: capacity
  integer(c_int64_t), intent(inout), target :: counts(*)
  integer(c_int64_t), intent(inout), target :: ids(*)
  real(c_double), intent(inout), target :: distances(*)
  integer, intent(inout) :: ierr

  ierr = c_weft_tree_neighbors(as_handle(tree), radius, int(capacity, c_int64_t), &
    as_address(c_loc(counts)), as_address(c_loc(ids)), as_address(c_loc(distances)))
end subroutine weftf_tree_neighbors

subroutine weftf_tree_evaluate(tree, body_width, bodies, target_width, targets, &
  result_width, results, cluster_width, summarize, combine, accept, add_bodies, &
  add_clusters, ierr)
  use weft_c_m, only: c_weft_tree_evaluate
  use weftf_arguments_m
  use weftf_callbacks_m
  implicit none
  integer(c_int64_t), intent(in) :: tree
  integer, intent(in) :: body_width
  real(c_double), intent(in), target :: bodies(*)
  integer, intent(in) :: target_width
  real(c_double), intent(in), target :: targets(*)
  integer, intent(in) :: result_width
  real(c_double), intent(inout), target :: results(*)
  integer, intent(in) :: cluster_width
  procedure() :: summarize
  procedure() :: combine
  procedure() :: accept
  procedure() :: add_bodies
  procedure() :: add_clusters
  integer, intent(inout) :: ierr
  type(c_funptr), target :: procedures_c(5)

  procedures_c(1) = c_funloc(summarize)
  procedures_c(2) = c_funloc(combine)
  procedures_c(3) = c_funloc(accept)
  procedures_c(4) = c_funloc(add_bodies)
  procedures_c(5) = c_funloc(add_clusters)
  ierr = c_weft_tree_evaluate(as_handle(tree), int(body_width, c_int64_t), &
    as_address(c_loc(bodies)), int(target_width, c_int64_t), as_address(c_loc(targets)), &
    int(result_width, c_int64_t), as_address(c_loc(results)), int(cluster_width, c_int64_t), &
    as_callback(c_funloc(summarize), c_funloc(tree_evaluate_summarize)), &
    as_callback(c_funloc(combine), c_funloc(tree_evaluate_combine)), &
    as_callback(c_funloc(accept), c_funloc(tree_evaluate_accept)), &
    as_callback(c_funloc(add_bodies), c_funloc(tree_evaluate_add_bodies)), &
    as_callback(c_funloc(add_clusters), c_funloc(tree_evaluate_add_clusters)), &
    c_loc(procedures_c))
end subroutine weftf_tree_evaluate
