! What a host uses: the C calls as subroutines, less their counts and increments.
!
! The C headers state each call's contract. Every subroutine ends in an optional integer
! stat; without it, a failure prints its message and stops the program.
! Written by fortran/generate.py from the other modules. Do not edit.
module weft
  use weft_constants_m
  use weft_handles_m
  use weft_beam_m, only: weft_beam_create, weft_beam_set, weft_beam_read, weft_beam_track, &
    weft_beam_get, weft_beam_get_ids, weft_beam_get_losses, weft_beam_get_history, &
    weft_beam_write_history
  use weft_context_m, only: weft_context_create, weft_context_create_serial
  use weft_contours_m, only: weft_contours_create, weft_contours_read, weft_contours_step, &
    weft_contours_add_circle, weft_contours_add_ellipse, weft_contours_add_profile, &
    weft_contours_add_background
  use weft_euler_m, only: weft_euler_create, weft_euler_boundary, weft_euler_solve, &
    weft_euler_step, weft_euler_set, weft_euler_get
  use weft_filaments_m, only: weft_tangle_add, weft_tangle_get
  use weft_flow_m, only: weft_flow_create, weft_flow_block, weft_flow_attach, weft_flow_step, &
    weft_flow_set_velocity, weft_flow_set_spectrum, weft_flow_get_velocity
  use weft_forest_m, only: weft_forest_create, weft_forest_blocks, weft_forest_fill_ghosts, &
    weft_forest_adapt, weft_forest_match_fluxes, weft_forest_reduce, weft_forest_write, &
    weft_forest_save, weft_forest_load
  use weft_grid_m, only: weft_grid_create, weft_grid_set_coordinates, weft_grid_interpolate, &
    weft_grid_spread
  use weft_halo_m, only: weft_halo_create, weft_halo_update, weft_halo_accumulate, &
    weft_halo_begin, weft_halo_end
  use weft_kernel_m, only: weft_tree_evaluate, weft_summarize_callback, weft_combine_callback, &
    weft_accept_callback, weft_bodies_callback, weft_clusters_callback
  use weft_lattice_m, only: weft_lattice_create, weft_lattice_read, weft_lattice_parse, &
    weft_lattice_optics, weft_lattice_set_variable, weft_lattice_get_variable, &
    weft_lattice_get_name, weft_map_callback, weft_lattice_set_map
  use weft_mapper_m, only: weft_mapper_create, weft_mapper_graph, weft_mapper_points, &
    weft_mapper_locate
  use weft_mesh_geometry_m, only: weft_mesh_get_volumes, weft_mesh_get_positions, &
    weft_mesh_get_normals, weft_mesh_get_marker_normals
  use weft_mesh_items_m, only: weft_mesh_get_ids, weft_mesh_get_host_ids, weft_mesh_get_links, &
    weft_mesh_get_marker, weft_mesh_halo, weft_mesh_to_local, weft_mesh_to_host, &
    weft_mesh_get_marker_name, weft_mesh_set_field
  use weft_mesh_m, only: weft_mesh_create, weft_mesh_read, weft_mesh_set_nodes, &
    weft_mesh_set_cells, weft_mesh_set_marker, weft_mesh_distribute
  use weft_nbody_m, only: weft_nbody_create, weft_nbody_set, weft_nbody_read, weft_nbody_step, &
    weft_nbody_get, weft_nbody_get_masses
  use weft_neighbors_m, only: weft_tree_neighbors
  use weft_normal_fluid_m, only: weft_velocity_callback, weft_tangle_set_normal_fluid
  use weft_object_m, only: weft_destroy, weft_measure, weft_write, weft_save, weft_load, &
    weft_set, weft_set_int, weft_set_real, weft_set_string, weft_get, weft_get_int, &
    weft_get_real, weft_get_string
  use weft_outlines_m, only: weft_contours_add, weft_contours_get, weft_contours_get_shapes, &
    weft_contours_induced
  use weft_particles_m, only: weft_particles_create, weft_particles_set, weft_particles_add, &
    weft_particles_get, weft_particles_get_ids, weft_particles_couple
  use weft_route_m, only: weft_route_create, weft_route_forward, weft_route_back
  use weft_space_charge_m, only: weft_space_charge_create, weft_space_charge_field
  use weft_spectrum_m, only: weft_spectrum
  use weft_status_m, only: weft_error_message, weft_version
  use weft_tangle_m, only: weft_tangle_create, weft_tangle_read, weft_tangle_step, &
    weft_tangle_add_ring, weft_tangle_add_line, weft_tangle_add_random_rings, &
    weft_tangle_set_box, weft_tangle_couple, weft_tangle_velocity, weft_tangle_induced
  use weft_tree_m, only: weft_tree_create, weft_tree_set_points, weft_tree_set_targets, &
    weft_tree_laplace, weft_tree_biot_savart
  use weft_twiss_m, only: weft_beam_sample, weft_beam_matrix, weft_beam_match, &
    weft_beam_write_envelope
  implicit none
  public
end module weft
