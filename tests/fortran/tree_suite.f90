! The tree's sums, with every form of array, against plain loops.
module tree_suite
  use, intrinsic :: iso_c_binding, only: c_associated, c_loc
  use checks
  use weft
  use weft_arguments_m, only: argument_list, c_vectors
  use weft_columns_m, only: vectors
  implicit none
  private
  public :: test_tree

  integer, parameter :: total = 41
  real(dp), parameter :: pi = acos(-1.0_dp), untouched = 99

  type :: particle
    integer :: tag = 7
    real(dp) :: pos(3), q, phi, g(3)
  end type particle

  ! All ranks' points and strengths. The charges are the strengths' first row.
  real(dp) :: all_points(3, total), all_strengths(3, total)
  ! This rank's n points, and the sums at them.
  integer :: n
  real(dp), allocatable :: pos(:, :), w(:, :), q(:), exact_phi(:), exact_g(:, :), exact_u(:, :)
  type(weft_tree) :: tree

contains

  subroutine test_tree()
    all_points = scattered(total, 1)
    all_strengths = scattered(total, 2)
    pos = all_points(:, my_share(total))
    w = all_strengths(:, my_share(total))
    q = w(1, :)
    n = size(q)
    call plain_sums(pos, exact_phi, exact_g, exact_u)
    call weft_tree_create(context, tree)
    call weft_set(tree, "tolerance", 1e-12_dp)

    call a_sum_before_the_points_is_out_of_order()
    call vectors_may_be_triples_or_three_arrays()
    call any_output_may_be_left_out()
    call a_host_may_pass_on_absent_outputs()
    call any_section_works(first=[1, 1, 1], step=[2, 2, 2])
    call any_section_works(first=[2, 1, 3], step=[1, 2, 3])
    call any_section_works(first=[1, 1, 1], step=[-1, -1, -1])
    call any_section_works(first=[1, 2, 3], step=[-3, 1, 2])
    call rows_may_be_padded_or_reversed()
    call components_work()
    call vectors_with_one_stride_are_not_copied()
    call a_wrong_shape_on_one_rank_fails_on_all()
    call targets_size_the_results()
    call weft_destroy(tree)
  end subroutine test_tree

  subroutine plain_sums(targets, phi, g, u)
    real(dp), intent(in) :: targets(:, :)
    real(dp), allocatable, intent(out) :: phi(:), g(:, :), u(:, :)
    real(dp) :: d(3), s(3), r
    integer :: i, j

    allocate (phi(size(targets, 2)), g(3, size(targets, 2)), u(3, size(targets, 2)), source=0.0_dp)
    do i = 1, size(targets, 2)
      do j = 1, total
        d = targets(:, i) - all_points(:, j)
        r = norm2(d)
        if (same(r, 0.0_dp)) cycle
        s = all_strengths(:, j)
        phi(i) = phi(i) + s(1)/r
        g(:, i) = g(:, i) - s(1)*d/r**3
        u(:, i) = u(:, i) + (cshift(s, 1)*cshift(d, 2) - cshift(s, 2)*cshift(d, 1))/(4*pi*r**3)
      end do
    end do
  end subroutine plain_sums

  subroutine a_sum_before_the_points_is_out_of_order()
    real(dp) :: u(3, n)
    integer :: stat

    call weft_tree_laplace(tree, q, gradient=u, stat=stat)
    call check_failure(stat, WEFT_BAD_STATE, "weft_tree_laplace: the tree has no points")
    call weft_tree_biot_savart(tree, w, u, stat)
    call check_failure(stat, WEFT_BAD_STATE, "weft_tree_biot_savart: the tree has no points")
    call weft_tree_set_points(tree, pos(:, 1:0))
    call weft_tree_laplace(tree, q(1:0), gradient=u(:, 1:0))
    call weft_tree_laplace(tree, q(:merge(1, 0, is_last)), stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "on rank #, q has 1 item, but local_points is 0")
  end subroutine a_sum_before_the_points_is_out_of_order

  subroutine vectors_may_be_triples_or_three_arrays()
    real(dp) :: phi(n, 2), triples(3, n, 3), arrays(n, 3, 3), x(n, 3), s(n, 3)

    x = transpose(pos)
    s = transpose(w)
    call weft_tree_set_points(tree, pos)
    call weft_tree_laplace(tree, q, phi(:, 1), triples(:, :, 1))
    call weft_tree_biot_savart(tree, w, triples(:, :, 2))
    call weft_tree_biot_savart(tree, s(:, 1), s(:, 2), s(:, 3), triples(:, :, 3))
    call check_close(phi(:, 1), exact_phi, "phi from triples")
    call check_close(triples(:, :, 1), exact_g, "the gradient as triples")
    call check_close(triples(:, :, 2), exact_u, "u as triples, from triples")
    call check_close(triples(:, :, 3), exact_u, "u as triples, from arrays")

    call weft_tree_set_points(tree, x(:, 1), x(:, 2), x(:, 3))
    call weft_tree_laplace(tree, q, phi(:, 2), arrays(:, 1, 1), arrays(:, 2, 1), arrays(:, 3, 1))
    call weft_tree_biot_savart(tree, w, arrays(:, 1, 2), arrays(:, 2, 2), arrays(:, 3, 2))
    call weft_tree_biot_savart(tree, s(:, 1), s(:, 2), s(:, 3), &
      arrays(:, 1, 3), arrays(:, 2, 3), arrays(:, 3, 3))
    call check_close(phi(:, 2), exact_phi, "phi from arrays")
    call check_close(transpose(arrays(:, :, 1)), exact_g, "the gradient as arrays")
    call check_close(transpose(arrays(:, :, 2)), exact_u, "u as arrays, from triples")
    call check_close(transpose(arrays(:, :, 3)), exact_u, "u as arrays, from arrays")
  end subroutine vectors_may_be_triples_or_three_arrays

  subroutine any_output_may_be_left_out()
    real(dp) :: phi(n), g(3, n), gz(n), uy(n)

    call weft_tree_laplace(tree, q)
    call weft_tree_laplace(tree, q, phi)
    call weft_tree_laplace(tree, q, gradient=g)
    call weft_tree_laplace(tree, q, gz=gz)
    call weft_tree_biot_savart(tree, w, uy=uy)
    call check_close(phi, exact_phi, "phi alone")
    call check_close(g, exact_g, "the gradient alone")
    call check_close(gz, exact_g(3, :), "gz alone")
    call check_close(uy, exact_u(2, :), "uy alone")
  end subroutine any_output_may_be_left_out

  subroutine a_host_may_pass_on_absent_outputs()
    real(dp) :: phi(n), g(3, n), u(3, n), gz(n), cube(3, n, 1)
    real(dp), allocatable :: unallocated(:, :)
    integer :: stat

    call host_of_triples(g=g, u=u, stat=stat)
    call check_close(g, exact_g, "a gradient that is passed on")
    call check_close(u, exact_u, "a u that is passed on")
    g = untouched
    u = untouched
    call host_of_triples(phi)
    call check_close(phi, exact_phi, "phi beside an absent gradient")
    call check(all(same(g, untouched)) .and. all(same(u, untouched)), "absent outputs are skipped")
    call host_of_fixed_shapes(gz=gz)
    call check_close(gz, exact_g(3, :), "gz beside an absent gx")
    call weft_tree_laplace(tree, q, phi, unallocated)
    call weft_tree_laplace(tree, q, gx=gz)
    call check_close(gz, exact_g(1, :), "gx by its keyword")

    call weft_tree_laplace(tree, q, phi, cube, stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "gradient must have the shape (3,n) or (n)")
    call weft_tree_laplace(tree, q, phi, g, gz=gz, stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "gz is also given as gradient")
  end subroutine a_host_may_pass_on_absent_outputs

  subroutine host_of_triples(phi, g, u, stat)
    real(dp), intent(inout), optional :: phi(:), g(:, :), u(:, :)
    integer, intent(inout), optional :: stat

    call weft_tree_laplace(tree, q, phi, g)
    if (present(stat) .or. absent_stat_may_go_unnamed) then
      call weft_tree_laplace(tree, q, phi, g, stat)
      call weft_tree_biot_savart(tree, w, u, stat)
    end if
    call weft_tree_biot_savart(tree, w(1, :), w(2, :), w(3, :), u, stat=stat)
  end subroutine host_of_triples

  subroutine host_of_fixed_shapes(g, gx, gy, gz)
    real(dp), intent(inout), optional :: g(3, n), gx(n), gy(n), gz(n)

    call weft_tree_laplace(tree, q, gradient=g)
    call weft_tree_biot_savart(tree, w, gx, gy, gz)
    call weft_tree_laplace(tree, q, gx=gx, gy=gy, gz=gz)
  end subroutine host_of_fixed_shapes

  ! Axis k lives in every step(k)-th element of a longer array, going backwards if that is negative.
  subroutine any_section_works(first, step)
    integer, intent(in) :: first(3), step(3)
    real(dp) :: x(3*n + 3, 3), g(3*n + 3, 3), charges(3*n + 3), phi(3*n + 3)
    integer :: a(3), b(3), k

    a = merge(first, first + (n - 1)*abs(step), step > 0)
    b = a + (n - 1)*step
    do k = 1, 3
      x(a(k):b(k):step(k), k) = pos(k, :)
    end do
    charges(a(1):b(1):step(1)) = q
    g = untouched
    phi = untouched

    call weft_tree_set_points(tree, &
      x(a(1):b(1):step(1), 1), x(a(2):b(2):step(2), 2), x(a(3):b(3):step(3), 3))
    call weft_tree_laplace(tree, charges(a(1):b(1):step(1)), phi(a(3):b(3):step(3)), &
      g(a(1):b(1):step(1), 1), g(a(2):b(2):step(2), 2), g(a(3):b(3):step(3), 3))

    call check_close(phi(a(3):b(3):step(3)), exact_phi, "a section of phi")
    do k = 1, 3
      call check_close(g(a(k):b(k):step(k), k), exact_g(k, :), "a section of the gradient")
    end do
    call check(count(.not. same(g, untouched)) == 3*n, "the gradient's gaps are untouched")
    call check(count(.not. same(phi, untouched)) == n, "phi's gaps are untouched")
  end subroutine any_section_works

  subroutine rows_may_be_padded_or_reversed()
    real(dp) :: state(-1:8, 0:2*n), columns(n, 3)

    state(-1:3:2, 1::2) = pos
    state(8:6:-1, 2*n:1:-2) = w
    call weft_tree_set_points(tree, state(-1:3:2, 1::2))
    call weft_tree_biot_savart(tree, state(8:6:-1, 2*n:1:-2), state(4:0:-2, 2*n:1:-2))
    call check_close(state(4:0:-2, 2*n:1:-2), exact_u, "u in reversed rows and columns")

    columns = transpose(pos)
    call weft_tree_set_points(tree, transpose(columns))
    call weft_tree_biot_savart(tree, 2*w, state(3:1:-1, 1:n))
    call check_close(state(3:1:-1, 1:n), 2*exact_u, "u from expressions")
  end subroutine rows_may_be_padded_or_reversed

  subroutine components_work()
    type(particle), target :: p(n)
    real(dp), pointer :: charges(:), phi(:)
    integer :: k

    do k = 1, 3
      p%pos(k) = pos(k, :)
    end do
    p%q = q
    call weft_tree_set_points(tree, p%pos(1), p%pos(2), p%pos(3))
    call weft_tree_laplace(tree, p%q, p%phi, p%g(1), p%g(2), p%g(3))
    call check_close(p%phi, exact_phi, "the component phi")
    do k = 1, 3
      call check_close(p%g(k), exact_g(k, :), "a component of the gradient")
    end do

    p%phi = 0
    charges => p%q
    phi => p%phi
    call weft_tree_laplace(tree, charges, phi)
    call check_close(p%phi, exact_phi, "a pointer to a component")
    call check(all(p%tag == 7), "other components are untouched")
  end subroutine components_work

  subroutine vectors_with_one_stride_are_not_copied()
    real(dp), target :: state(7, 10)
    type(argument_list) :: arguments
    type(c_vectors) :: passed

    call arguments%begin(tree, "a test")
    passed = arguments%output(vectors("pos", state(2:6:2, ::2)))
    call check(c_associated(passed%at(3), c_loc(state(6, 1))), "rows are passed in place")
    call check(passed%inc == 14, "the increment skips a column")
    call arguments%finish()
  end subroutine vectors_with_one_stride_are_not_copied

  subroutine a_wrong_shape_on_one_rank_fails_on_all()
    real(dp) :: phi(n + 1), g(3, n)
    integer :: extra, stat

    extra = merge(1, 0, is_last)
    phi = untouched
    g = untouched
    call weft_tree_set_points(tree, pos(:3 - extra, :), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "set_points: on rank #, pos has the shape (2,")
    call weft_tree_set_points(tree, pos(1, :), pos(2, 1 + extra:), pos(3, :), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "weft_tree_set_points: on rank #, y has")
    call weft_tree_laplace(tree, q(1 + extra:), phi(n:1:-1), g, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "weft_tree_laplace: on rank #, q has")
    call weft_tree_laplace(tree, q, phi(:n + extra), g, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "items, but local_targets is")
    call weft_tree_biot_savart(tree, w, g(:, 1 + extra:), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "weft_tree_biot_savart: on rank #, u has")
    call check(all(same(phi, untouched)) .and. all(same(g, untouched)), "failures write nothing")

    call weft_tree_laplace(tree, q, phi(:n))
    call check_close(phi(:n), exact_phi, "phi after the failures")
  end subroutine a_wrong_shape_on_one_rank_fails_on_all

  subroutine targets_size_the_results()
    real(dp) :: targets(3, rank + 2), phi(rank + 2), u(3, rank + 2)
    real(dp), allocatable :: phi_there(:), g_there(:, :), u_there(:, :)

    targets = scattered(rank + 2, 3 + rank)
    call plain_sums(targets, phi_there, g_there, u_there)
    call weft_tree_set_targets(tree, targets)
    call weft_tree_laplace(tree, q, phi)
    call check_close(phi, phi_there, "phi at targets")
    call weft_tree_set_targets(tree, targets(1, 2:), targets(2, 2:), targets(3, 2:))
    call weft_tree_biot_savart(tree, w, u(:, 2:))
    call check_close(u(:, 2:), u_there(:, 2:), "u at targets")
  end subroutine targets_size_the_results

end module tree_suite
