! The manual's sums, on two unit masses that are 2 apart.
include "own-kernel/gravity_in_fortran.inc"

module own_rule
  implicit none
contains
  include "own-kernel/gravity_in_fortran_3.inc"
end module own_rule

program sums
  use mpi
  use checks, only: check, check_close
  use gravity
  use own_rule
  implicit none
  real(8), parameter :: pos(3, 2) = reshape([0, 0, 0, 2, 0, 0], [3, 2])
  real(8), parameter :: pull(3, 2) = reshape([1, 0, 0, -1, 0, 0], [3, 2])/4d0
  integer :: ierror

  call MPI_Init(ierror)
  block
    real(8) :: mass(2) = 1, phi(2), gradient(3, 2)
    block
      include "README/weft.inc"
      call check_close(gradient, pull, "the gradient")
      call built_in_sums(tree)
      call sections(tree)
      call own_kernel(tree)
      call weft_destroy(tree)
      call weft_destroy(context)
    end block
  end block
  call MPI_Finalize(ierror)

contains

  subroutine built_in_sums(tree)
    use weft
    type(weft_tree), intent(in) :: tree
    real(8) :: q(2), phi(2), gradient(3, 2), w(3, 2), u(3, 2), probes(3, 1), phi_at_probes(1)

    q = 1
    w = 1
    probes(:, 1) = [1, 0, 0]
    include "tree/the_tree.inc"
    call check_close(phi_at_probes, [2d0], "the potential between them")
  end subroutine built_in_sums

  subroutine sections(tree)
    use weft
    type(weft_tree), intent(in) :: tree
    type body
      real(8) :: mass = 1, pull = 0
    end type body
    integer, parameter :: n = 2
    type(body) :: star(n)
    real(8) :: state(6, 3), r(n, 3)

    state(1:3, :n) = pos
    r = transpose(pos([2, 3, 1], :))
    include "fortran/arrays.inc"
    call check_close(star%pull, pull(1, :), "the pull along z")
  end subroutine sections

  subroutine own_kernel(tree)
    use weft
    type(weft_tree), intent(in) :: tree
    real(8), parameter :: radius = 3
    real(8) :: mass(1, 2), acceleration(3, 2)
    real(8), allocatable :: distances(:)
    integer, allocatable :: ids(:)
    integer :: counts(2)

    mass = 1
    include "own-kernel/gravity_in_fortran_2.inc"
    call check_close(acceleration, pull, "the acceleration")
    call weft_tree_evaluate(tree, mass, acceleration, add_bodies, accept, 4, summarize, combine, &
      add_clusters)
    call check_close(acceleration, pull, "the acceleration with an own rule")
    include "own-kernel/neighbours.inc"
    call check(all(ids == [2, 1]), "each is the other's neighbour")
  end subroutine own_kernel

end program sums
