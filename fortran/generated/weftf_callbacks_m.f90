! How C calls a Fortran 77 subroutine.
! Written by fortran/generate.py from the C headers. Do not edit.
module weftf_callbacks_m
  use weftf_arguments_m
  implicit none

  abstract interface
    subroutine weftf_map_callback(length, kinetic_energy, n, x, px, y, py, t, pt, ierr)
      import
      implicit none
      real(c_double), intent(in) :: length
      real(c_double), intent(in) :: kinetic_energy
      integer, intent(in) :: n
      real(c_double), intent(inout) :: x(*)
      real(c_double), intent(inout) :: px(*)
      real(c_double), intent(inout) :: y(*)
      real(c_double), intent(inout) :: py(*)
      real(c_double), intent(inout) :: t(*)
      real(c_double), intent(inout) :: pt(*)
      integer, intent(inout) :: ierr
    end subroutine weftf_map_callback
    subroutine weftf_velocity_callback(time, n, positions, velocities, ierr)
      import
      implicit none
      real(c_double), intent(in) :: time
      integer, intent(in) :: n
      real(c_double), intent(in) :: positions(*)
      real(c_double), intent(inout) :: velocities(*)
      integer, intent(inout) :: ierr
    end subroutine weftf_velocity_callback
    subroutine weftf_summarize_callback(n, bodies, cluster, ierr)
      import
      implicit none
      integer, intent(in) :: n
      real(c_double), intent(in) :: bodies(*)
      real(c_double), intent(inout) :: cluster(*)
      integer, intent(inout) :: ierr
    end subroutine weftf_summarize_callback
    subroutine weftf_combine_callback(left, right, parent, ierr)
      import
      implicit none
      real(c_double), intent(in) :: left(*)
      real(c_double), intent(in) :: right(*)
      real(c_double), intent(inout) :: parent(*)
      integer, intent(inout) :: ierr
    end subroutine weftf_combine_callback
    subroutine weftf_accept_callback(box, n, clusters, flags, ierr)
      import
      implicit none
      real(c_double), intent(in) :: box(*)
      integer, intent(in) :: n
      real(c_double), intent(in) :: clusters(*)
      integer(c_int), intent(inout) :: flags(*)
      integer, intent(inout) :: ierr
    end subroutine weftf_accept_callback
    subroutine weftf_bodies_callback(m, targets, n, bodies, self, results, ierr)
      import
      implicit none
      integer, intent(in) :: m
      real(c_double), intent(in) :: targets(*)
      integer, intent(in) :: n
      real(c_double), intent(in) :: bodies(*)
      integer(c_int64_t), intent(in) :: self(*)
      real(c_double), intent(inout) :: results(*)
      integer, intent(inout) :: ierr
    end subroutine weftf_bodies_callback
    subroutine weftf_clusters_callback(m, targets, n, clusters, results, ierr)
      import
      implicit none
      integer, intent(in) :: m
      real(c_double), intent(in) :: targets(*)
      integer, intent(in) :: n
      real(c_double), intent(in) :: clusters(*)
      real(c_double), intent(inout) :: results(*)
      integer, intent(inout) :: ierr
    end subroutine weftf_clusters_callback
  end interface

contains

  integer(c_int) function lattice_set_map_map(user, length, kinetic_energy, n, x, px, y, py, &
    t, pt) bind(C,name="")
    type(c_ptr), value, intent(in) :: user
    real(c_double), value, intent(in) :: length
    real(c_double), value, intent(in) :: kinetic_energy
    integer(c_int64_t), value, intent(in) :: n
    real(c_double), intent(inout) :: x(*)
    real(c_double), intent(inout) :: px(*)
    real(c_double), intent(inout) :: y(*)
    real(c_double), intent(inout) :: py(*)
    real(c_double), intent(inout) :: t(*)
    real(c_double), intent(inout) :: pt(*)
    procedure(weftf_map_callback), pointer :: host_subroutine
    integer :: ierr

    call c_f_procpointer(from_user(user), host_subroutine)
    ierr = 0
    call host_subroutine(length, kinetic_energy, int(n), x, px, y, py, t, pt, ierr)
    lattice_set_map_map = int(ierr, c_int)
  end function lattice_set_map_map

  integer(c_int) function tangle_set_normal_fluid_velocity(user, time, n, positions, &
    velocities) bind(C,name="")
    type(c_ptr), value, intent(in) :: user
    real(c_double), value, intent(in) :: time
    integer(c_int64_t), value, intent(in) :: n
    real(c_double), intent(in) :: positions(*)
    real(c_double), intent(inout) :: velocities(*)
    procedure(weftf_velocity_callback), pointer :: host_subroutine
    integer :: ierr

    call c_f_procpointer(from_user(user), host_subroutine)
    ierr = 0
    call host_subroutine(time, int(n), positions, velocities, ierr)
    tangle_set_normal_fluid_velocity = int(ierr, c_int)
  end function tangle_set_normal_fluid_velocity

  integer(c_int) function tree_evaluate_summarize(user, n, bodies, cluster) bind(C,name="")
    type(c_funptr), intent(in) :: user(*)
    integer(c_int64_t), value, intent(in) :: n
    real(c_double), intent(in) :: bodies(*)
    real(c_double), intent(inout) :: cluster(*)
    procedure(weftf_summarize_callback), pointer :: host_subroutine
    integer :: ierr

    call c_f_procpointer(user(1), host_subroutine)
    ierr = 0
    call host_subroutine(int(n), bodies, cluster, ierr)
    tree_evaluate_summarize = int(ierr, c_int)
  end function tree_evaluate_summarize

  integer(c_int) function tree_evaluate_combine(user, left, right, parent) bind(C,name="")
    type(c_funptr), intent(in) :: user(*)
    real(c_double), intent(in) :: left(*)
    real(c_double), intent(in) :: right(*)
    real(c_double), intent(inout) :: parent(*)
    procedure(weftf_combine_callback), pointer :: host_subroutine
    integer :: ierr

    call c_f_procpointer(user(2), host_subroutine)
    ierr = 0
    call host_subroutine(left, right, parent, ierr)
    tree_evaluate_combine = int(ierr, c_int)
  end function tree_evaluate_combine

  integer(c_int) function tree_evaluate_accept(user, box, n, clusters, flags) &
    bind(C,name="")
    type(c_funptr), intent(in) :: user(*)
    real(c_double), intent(in) :: box(*)
    integer(c_int64_t), value, intent(in) :: n
    real(c_double), intent(in) :: clusters(*)
    integer(c_int), intent(inout) :: flags(*)
    procedure(weftf_accept_callback), pointer :: host_subroutine
    integer :: ierr

    call c_f_procpointer(user(3), host_subroutine)
    ierr = 0
    call host_subroutine(box, int(n), clusters, flags, ierr)
    tree_evaluate_accept = int(ierr, c_int)
  end function tree_evaluate_accept

  integer(c_int) function tree_evaluate_add_bodies(user, m, targets, n, bodies, self, &
    results) bind(C,name="")
    type(c_funptr), intent(in) :: user(*)
    integer(c_int64_t), value, intent(in) :: m
    real(c_double), intent(in) :: targets(*)
    integer(c_int64_t), value, intent(in) :: n
    real(c_double), intent(in) :: bodies(*)
    integer(c_int64_t), intent(in) :: self(*)
    real(c_double), intent(inout) :: results(*)
    procedure(weftf_bodies_callback), pointer :: host_subroutine
    integer :: ierr

    call c_f_procpointer(user(4), host_subroutine)
    ierr = 0
    call host_subroutine(int(m), targets, int(n), bodies, self(:m) + 1, results, ierr)
    tree_evaluate_add_bodies = int(ierr, c_int)
  end function tree_evaluate_add_bodies

  integer(c_int) function tree_evaluate_add_clusters(user, m, targets, n, clusters, results) &
    bind(C,name="")
    type(c_funptr), intent(in) :: user(*)
    integer(c_int64_t), value, intent(in) :: m
    real(c_double), intent(in) :: targets(*)
    integer(c_int64_t), value, intent(in) :: n
    real(c_double), intent(in) :: clusters(*)
    real(c_double), intent(inout) :: results(*)
    procedure(weftf_clusters_callback), pointer :: host_subroutine
    integer :: ierr

    call c_f_procpointer(user(5), host_subroutine)
    ierr = 0
    call host_subroutine(int(m), targets, int(n), clusters, results, ierr)
    tree_evaluate_add_clusters = int(ierr, c_int)
  end function tree_evaluate_add_clusters

end module weftf_callbacks_m
