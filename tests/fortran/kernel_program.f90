! A user's own kernel, and neighbours. The kernel adds up the squared distances to all other points,
! times their weights and the target's own factor, which a cluster's moments give exactly.
module spread_kernel
  use checks, only: dp
  implicit none
  private
  public :: summarize, combine, accept, add_bodies, add_clusters, failure

  integer :: failure = 0

contains

  integer function summarize(bodies, cluster) result(status)
    real(dp), intent(in), contiguous :: bodies(:, :)
    real(dp), intent(inout) :: cluster(:)

    cluster(:3) = matmul(bodies(:, 4), bodies(:, :3))
    cluster(4:5) = [sum(bodies(:, 4)), sum(bodies(:, 4)*sum(bodies(:, :3)**2, 2))]
    status = merge(0, 1, all(abs(cluster(6:8) - minval(bodies(:, :3), 1)) <= 0))
  end function summarize

  integer function combine(left, right, parent) result(status)
    real(dp), intent(in) :: left(:), right(:)
    real(dp), intent(inout) :: parent(:)
    parent = left + right
    status = 0
  end function combine

  integer function accept(lower, upper, clusters, accepted) result(status)
    real(dp), intent(in) :: lower(3), upper(3)
    real(dp), intent(in), contiguous :: clusters(:, :)
    logical, intent(inout) :: accepted(:)
    accepted = clusters(:, 6) > upper(1) .or. clusters(:, 9) < lower(1)
    status = 0
  end function accept

  integer function add_bodies(targets, sources, self, results) result(status)
    real(dp), intent(in), contiguous :: targets(:, :), sources(:, :)
    integer, intent(in) :: self(:)
    real(dp), intent(inout), contiguous :: results(:, :)
    integer :: i, j

    do i = 1, size(targets, 1)
      do j = 1, size(sources, 1)
        results(i, 1) = results(i, 1) + &
          targets(i, 4)*sources(j, 4)*sum((sources(j, :3) - targets(i, :3))**2)
      end do
      if (self(i) > 0) results(i, 2) = sources(self(i), 4)
    end do
    status = failure
  end function add_bodies

  integer function add_clusters(targets, clusters, results) result(status)
    real(dp), intent(in), contiguous :: targets(:, :), clusters(:, :)
    real(dp), intent(inout), contiguous :: results(:, :)
    real(dp) :: total(5)

    total = sum(clusters, 1)
    results(:, 1) = results(:, 1) + targets(:, 4)* &
      (total(5) - 2*matmul(targets(:, :3), total(:3)) + total(4)*sum(targets(:, :3)**2, 2))
    status = 0
  end function add_clusters

end module spread_kernel

program kernel_program
  use, intrinsic :: iso_fortran_env, only: int64
  use checks
  use mpi_f08
  use spread_kernel
  use weft
  implicit none
  integer, parameter :: n = 600
  type(weft_context) :: world
  type(weft_tree) :: tree
  real(dp) :: pos(3, n), values(3, n)
  real(dp), allocatable :: results(:, :)
  integer, allocatable :: mine(:), counts(:)
  integer :: stat

  call MPI_Init()
  call weft_context_create(MPI_COMM_WORLD%MPI_VAL, world)
  call use_context(world)
  pos = scattered(n, 1)
  values = scattered(n, 2)
  mine = my_share(n)
  allocate (results(2, size(mine)), counts(size(mine)))
  call weft_tree_create(context, tree)
  call weft_tree_evaluate(tree, values(1:1, mine), results, add_bodies, accept, stat=stat)
  call check_failure(stat, WEFT_BAD_STATE, "weft_tree_evaluate: the tree has no points")
  call weft_tree_neighbors(tree, 1, counts, stat=stat)
  call check_failure(stat, WEFT_BAD_STATE, "weft_tree_neighbors: the tree has no points")

  call weft_tree_set_points(tree, pos(:, mine))
  call test_refusals()
  call test_kernel()
  call test_neighbors()
  call weft_destroy(tree)
  call weft_destroy(world)
  call MPI_Finalize()

contains

  subroutine test_refusals()
    call weft_tree_evaluate(tree, values(1:1, :merge(1, size(mine), is_last)), results, &
      add_bodies, accept, stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, &
      "on rank #, the last axis of bodies(1,1) has 1 item")
    call weft_tree_evaluate(tree, values(1:1, mine), results, add_bodies, &
      summarize=summarize, combine=combine, add_clusters=add_clusters, stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "cluster_width is 0")
    if (is_last) failure = 3
    call weft_tree_evaluate(tree, values(1:1, mine), results, add_bodies, accept, 5, summarize, &
      combine, add_clusters, values(2:2, mine), stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "add_bodies returned 3 on rank #")
    failure = 0
  end subroutine test_refusals

  subroutine test_kernel()
    real(dp) :: expected(2, size(mine)), padded(5, size(mine))
    integer :: i

    do i = 1, size(mine)
      expected(:, i) = [values(2, mine(i))*sum(values(1, :)*distances_from(mine(i))**2), &
        values(1, mine(i))]
    end do
    call weft_tree_evaluate(tree, values(1:1, mine), results, add_bodies, accept, 5, summarize, &
      combine, add_clusters, values(2:2, mine))
    call check_close(results, expected, "a kernel with its own test")
    padded = 7
    call weft_tree_evaluate(tree, values(1:1, mine), padded(2:4:2, :), add_bodies, &
      cluster_width=5_int64, summarize=summarize, combine=combine, add_clusters=add_clusters, &
      targets=values(2:2, mine))
    call check_close(padded(2:4:2, :), expected, "a kernel with theta, into a section")
    call check(all(same(padded(1:5:2, :), 7.0_dp)), "the rest of the array is untouched")
  end subroutine test_kernel

  subroutine test_neighbors()
    integer(int64) :: wide_counts(size(mine))
    integer(int64), allocatable :: wide_ids(:)
    integer, allocatable :: ids(:), expected(:)
    real(dp), allocatable :: distances(:), expected_distances(:)
    integer :: i, j, total

    allocate (expected(0), expected_distances(0))
    do i = 1, size(mine)
      associate (apart => distances_from(mine(i)))
        expected = [expected, pack([(j, j=1, n)], apart > 0 .and. apart <= 0.25_dp)]
        expected_distances = [expected_distances, pack(apart, apart > 0 .and. apart <= 0.25_dp)]
      end associate
    end do
    call weft_tree_neighbors(tree, 0.25, counts)
    total = sum(counts)
    call check(total == size(expected), "the counts add up")

    allocate (ids(total + 2), wide_ids(total), distances(2*total + 4))
    ids = -1
    distances = -1
    call weft_tree_neighbors(tree, 0.25_dp, counts, ids, distances(::2))
    call check(all(ids == [expected, -1, -1]), "ids count from 1, and spare room is untouched")
    call check_close(distances(::2), [expected_distances, -1.0_dp, -1.0_dp], "the distances")
    call weft_tree_neighbors(tree, 0.25_dp, counts, wide_ids)
    call check(all(wide_ids == expected), "wide ids are the same")
    call weft_tree_neighbors(tree, 0.25_dp, wide_counts, distances=distances(:total))
    call check(all(wide_counts == counts), "wide counts are the same")
    call check_close(distances(:total), expected_distances, "the distances alone")

    call weft_tree_neighbors(tree, 0.25_dp, counts, ids(:merge(0, total, is_last)), stat=stat)
    call check_failure(stat, WEFT_TOO_SMALL, "have room for 0 on rank #")
    call weft_tree_neighbors(tree, 0.25_dp, counts, ids, distances, stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "items, but ids has")
    call weft_tree_neighbors(tree, -0.25_dp, counts, stat=stat)
    call check_failure(stat, WEFT_BAD_ARGUMENT, "cannot be negative")
  end subroutine test_neighbors

  function distances_from(i) result(apart)
    integer, intent(in) :: i
    real(dp) :: apart(n)
    apart = norm2(pos - spread(pos(:, i), 2, n), 1)
  end function distances_from

end program kernel_program
