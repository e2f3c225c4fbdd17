! weft_tree_evaluate, which takes a kernel as ordinary Fortran functions.
module weft_kernel_m
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_funloc, c_funptr, c_int, &
    c_int64_t, c_loc, c_null_funptr, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int64
  use weft_arguments_m, only: argument_list
  use weft_c_m, only: c_weft_tree_evaluate
  use weft_handles_m, only: weft_tree
  use weft_values_m, only: digits_of
  implicit none
  private
  public :: weft_tree_evaluate
  public :: weft_summarize_callback, weft_combine_callback, weft_accept_callback
  public :: weft_bodies_callback, weft_clusters_callback

  integer, parameter :: box_width = 6

  ! A batch is (n, columns). Bodies and targets have the columns x, y and z, and then their values.
  ! A cluster has its values, and then the lower and the upper corner of its box. Each function
  ! returns 0, or else fails the call on all ranks.
  abstract interface
    integer(c_int) function weft_summarize_callback(bodies, cluster)
      import :: c_double, c_int
      implicit none
      real(c_double), intent(in), contiguous :: bodies(:, :)
      real(c_double), intent(inout) :: cluster(:)
    end function weft_summarize_callback

    integer(c_int) function weft_combine_callback(left, right, parent)
      import :: c_double, c_int
      implicit none
      real(c_double), intent(in) :: left(:), right(:)
      real(c_double), intent(inout) :: parent(:)
    end function weft_combine_callback

    integer(c_int) function weft_accept_callback(lower, upper, clusters, accepted)
      import :: c_double, c_int
      implicit none
      real(c_double), intent(in) :: lower(3), upper(3)
      real(c_double), intent(in), contiguous :: clusters(:, :)
      logical, intent(inout) :: accepted(:)
    end function weft_accept_callback

    ! self(i) is the row of target i among the bodies, or 0.
    integer(c_int) function weft_bodies_callback(targets, bodies, self, results)
      import :: c_double, c_int
      implicit none
      real(c_double), intent(in), contiguous :: targets(:, :), bodies(:, :)
      integer(c_int), intent(in) :: self(:)
      real(c_double), intent(inout), contiguous :: results(:, :)
    end function weft_bodies_callback

    ! Here the clusters come without their boxes.
    integer(c_int) function weft_clusters_callback(targets, clusters, results)
      import :: c_double, c_int
      implicit none
      real(c_double), intent(in), contiguous :: targets(:, :), clusters(:, :)
      real(c_double), intent(inout), contiguous :: results(:, :)
    end function weft_clusters_callback
  end interface

  ! What travels as C's user pointer.
  type :: host_kernel
    integer(c_int64_t) :: body_width = 0, target_width = 0, cluster_width = 0, result_width = 0
    procedure(weft_summarize_callback), pointer, nopass :: summarize => null()
    procedure(weft_combine_callback), pointer, nopass :: combine => null()
    procedure(weft_accept_callback), pointer, nopass :: accept => null()
    procedure(weft_bodies_callback), pointer, nopass :: add_bodies => null()
    procedure(weft_clusters_callback), pointer, nopass :: add_clusters => null()
  end type host_kernel

contains

  ! bodies, results and targets are (width, n).
  subroutine weft_tree_evaluate(tree, bodies, results, add_bodies, accept, cluster_width, &
    summarize, combine, add_clusters, targets, stat)
    type(weft_tree), intent(in) :: tree
    real(c_double), intent(in), contiguous, target :: bodies(:, :)
    real(c_double), intent(inout), contiguous, target :: results(:, :)
    procedure(weft_bodies_callback) :: add_bodies
    procedure(weft_accept_callback), optional :: accept
    class(*), intent(in), optional :: cluster_width
    procedure(weft_summarize_callback), optional :: summarize
    procedure(weft_combine_callback), optional :: combine
    procedure(weft_clusters_callback), optional :: add_clusters
    real(c_double), intent(in), contiguous, target, optional :: targets(:, :)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(host_kernel), target :: kernel
    type(c_ptr) :: body_rows, target_rows, result_rows

    call arguments%begin(tree, "weft_tree_evaluate")
    ! Without points, every size looks wrong. An empty sum lets C say if they were never set.
    if (arguments%key("points") == 0) arguments%status = c_weft_tree_evaluate(tree%handle, &
      0_c_int64_t, c_null_ptr, 0_c_int64_t, c_null_ptr, 1_c_int64_t, c_null_ptr, 0_c_int64_t, &
      c_null_funptr, c_null_funptr, c_funloc(call_accept), c_funloc(call_add_bodies), &
      c_null_funptr, c_null_ptr)
    call arguments%expect("local_points")
    call take_rows(arguments, "bodies", bodies, kernel%body_width, body_rows)
    call arguments%expect("local_targets")
    call take_rows(arguments, "results", results, kernel%result_width, result_rows)
    target_rows = c_null_ptr
    if (present(targets)) then
      call take_rows(arguments, "targets", targets, kernel%target_width, target_rows)
    end if
    if (present(cluster_width)) then
      kernel%cluster_width = arguments%whole_number("cluster_width", cluster_width)
    end if

    kernel%add_bodies => add_bodies
    if (present(accept)) kernel%accept => accept
    if (present(summarize)) kernel%summarize => summarize
    if (present(combine)) kernel%combine => combine
    if (present(add_clusters)) kernel%add_clusters => add_clusters
    if (arguments%accepted()) arguments%status = c_weft_tree_evaluate(tree%handle, &
      kernel%body_width, body_rows, kernel%target_width, target_rows, &
      kernel%result_width, result_rows, kernel%cluster_width, &
      only_if(present(summarize), c_funloc(call_summarize)), &
      only_if(present(combine), c_funloc(call_combine)), &
      only_if(present(accept), c_funloc(call_accept)), c_funloc(call_add_bodies), &
      only_if(present(add_clusters), c_funloc(call_add_clusters)), c_loc(kernel))
    call arguments%finish(stat)
  end subroutine weft_tree_evaluate

  subroutine take_rows(arguments, name, rows, width, address)
    type(argument_list), intent(inout) :: arguments
    character(*), intent(in) :: name
    real(c_double), intent(in), target :: rows(:, :)
    integer(c_int64_t), intent(out) :: width
    type(c_ptr), intent(out) :: address

    width = size(rows, 1, int64)
    call arguments%check_length("the last axis of "//name//"("//digits_of(width)//","// &
      digits_of(size(rows, 2, int64))//")", size(rows, 2, int64))
    address = c_null_ptr
    if (size(rows, kind=int64) > 0) address = c_loc(rows(1, 1))
  end subroutine take_rows

  type(c_funptr) function only_if(is_given, caller)
    logical, intent(in) :: is_given
    type(c_funptr), value, intent(in) :: caller

    only_if = c_null_funptr
    if (is_given) only_if = caller
  end function only_if

  function kernel_at(user) result(kernel)
    type(c_ptr), intent(in) :: user
    type(host_kernel), pointer :: kernel
    call c_f_pointer(user, kernel)
  end function kernel_at

  integer(c_int) function call_summarize(user, n, bodies, cluster) bind(C, name="")
    type(c_ptr), value, intent(in) :: user
    integer(c_int64_t), value, intent(in) :: n
    real(c_double), intent(in) :: bodies(n, *)
    real(c_double), intent(inout) :: cluster(*)
    type(host_kernel), pointer :: kernel

    kernel => kernel_at(user)
    call_summarize = kernel%summarize(bodies(:, :3 + kernel%body_width), &
      cluster(:kernel%cluster_width + box_width))
  end function call_summarize

  integer(c_int) function call_combine(user, left, right, parent) bind(C, name="")
    type(c_ptr), value, intent(in) :: user
    real(c_double), intent(in) :: left(*), right(*)
    real(c_double), intent(inout) :: parent(*)
    type(host_kernel), pointer :: kernel

    kernel => kernel_at(user)
    associate (width => kernel%cluster_width + box_width)
      call_combine = kernel%combine(left(:width), right(:width), parent(:width))
    end associate
  end function call_combine

  integer(c_int) function call_accept(user, box, n, clusters, flags) bind(C, name="")
    type(c_ptr), value, intent(in) :: user
    integer(c_int64_t), value, intent(in) :: n
    real(c_double), intent(in) :: box(box_width), clusters(n, *)
    integer(c_int), intent(inout) :: flags(n)
    type(host_kernel), pointer :: kernel
    logical :: accepted(n)

    kernel => kernel_at(user)
    accepted = .false.
    call_accept = kernel%accept(box(:3), box(4:), &
      clusters(:, :kernel%cluster_width + box_width), accepted)
    flags = merge(1, 0, accepted)
  end function call_accept

  integer(c_int) function call_add_bodies(user, m, targets, n, bodies, self, results) &
    bind(C, name="")
    type(c_ptr), value, intent(in) :: user
    integer(c_int64_t), value, intent(in) :: m, n
    real(c_double), intent(in) :: targets(m, *), bodies(n, *)
    integer(c_int64_t), intent(in) :: self(m)
    real(c_double), intent(inout) :: results(m, *)
    type(host_kernel), pointer :: kernel

    kernel => kernel_at(user)
    call_add_bodies = kernel%add_bodies(targets(:, :3 + kernel%target_width), &
      bodies(:, :3 + kernel%body_width), int(self + 1, c_int), results(:, :kernel%result_width))
  end function call_add_bodies

  integer(c_int) function call_add_clusters(user, m, targets, n, clusters, results) bind(C, name="")
    type(c_ptr), value, intent(in) :: user
    integer(c_int64_t), value, intent(in) :: m, n
    real(c_double), intent(in) :: targets(m, *), clusters(n, *)
    real(c_double), intent(inout) :: results(m, *)
    type(host_kernel), pointer :: kernel

    kernel => kernel_at(user)
    call_add_clusters = kernel%add_clusters(targets(:, :3 + kernel%target_width), &
      clusters(:, :kernel%cluster_width), results(:, :kernel%result_width))
  end function call_add_clusters

end module weft_kernel_m
