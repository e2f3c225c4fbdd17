! Screened Coulomb forces in a ball of dust, by a kernel of the user's own on weft's tree.

! The physics: a charge q has the potential q exp(-r/screening)/r. A body has x, y, z and q. A
! cluster has its centre, its charge, and the sum of q r^2 about that centre. The results are the
! field and the potential.
module screened_coulomb
  use driver, only: dp
  implicit none
  real(dp) :: screening = 0, opening = 0

contains

  integer function summarize(bodies, cluster) result(status)
    real(dp), intent(in), contiguous :: bodies(:, :)
    real(dp), intent(inout) :: cluster(:)

    cluster(4) = sum(bodies(:, 4))
    cluster(:3) = matmul(bodies(:, 4), bodies(:, :3))/cluster(4)
    cluster(5) = sum(bodies(:, 4)* &
      sum((bodies(:, :3) - spread(cluster(:3), 1, size(bodies, 1)))**2, 2))
    status = 0
  end function summarize

  integer function combine(left, right, parent) result(status)
    real(dp), intent(in) :: left(:), right(:)
    real(dp), intent(inout) :: parent(:)

    parent(4) = left(4) + right(4)
    parent(:3) = (left(4)*left(:3) + right(4)*right(:3))/parent(4)
    parent(5) = left(5) + right(5) + left(4)*right(4)/parent(4)*sum((left(:3) - right(:3))**2)
    status = 0
  end function combine

  ! A cluster must look small from the nearest place in the box. Its own box follows its values.
  integer function accept(lower, upper, clusters, accepted) result(status)
    real(dp), intent(in) :: lower(3), upper(3)
    real(dp), intent(in), contiguous :: clusters(:, :)
    logical, intent(inout) :: accepted(:)
    real(dp) :: side, gap(3)
    integer :: j

    do j = 1, size(accepted)
      side = maxval(clusters(j, 9:11) - clusters(j, 6:8))
      gap = max(lower - clusters(j, :3), clusters(j, :3) - upper, 0.0_dp)
      accepted(j) = side**2 < opening**2*sum(gap**2)
    end do
    status = 0
  end function accept

  integer function add_bodies(targets, sources, self, results) result(status)
    real(dp), intent(in), contiguous :: targets(:, :), sources(:, :)
    integer, intent(in) :: self(:)
    real(dp), intent(inout), contiguous :: results(:, :)
    real(dp) :: d(3), r, potential, total(4)
    integer :: i, j

    do i = 1, size(targets, 1)
      total = 0
      do j = 1, size(sources, 1)
        if (j == self(i)) cycle
        d = targets(i, :3) - sources(j, :3)
        r = sqrt(sum(d**2))
        potential = sources(j, 4)*exp(-r/screening)/r
        total = total + potential*[d*((1 + r/screening)/r**2), 1.0_dp]
      end do
      results(i, :) = results(i, :) + total
    end do
    status = 0
  end function add_bodies

  ! Under screening, charge that is spread out acts as a little more charge at its centre.
  integer function add_clusters(targets, clusters, results) result(status)
    real(dp), intent(in), contiguous :: targets(:, :), clusters(:, :)
    real(dp), intent(inout), contiguous :: results(:, :)
    real(dp) :: lumps(size(clusters, 1), 4)

    lumps = clusters(:, :4)
    lumps(:, 4) = lumps(:, 4) + clusters(:, 5)/(6*screening**2)
    status = add_bodies(targets, lumps, spread(0, 1, size(targets, 1)), results)
  end function add_clusters

end module screened_coulomb

program own_kernel
  use driver
  use screened_coulomb
  use weft
  implicit none
  integer, parameter :: shells = 40, checked = 100
  type(weft_context) :: context
  type(weft_tree) :: tree
  real(dp), allocatable :: pos(:, :), charge(:, :), results(:, :)
  integer :: grains = 0, i, stat
  namelist /dust/ grains, screening, opening

  call start(context)
  call read_settings(example_folder//"/own_kernel.nml")
  if (input /= "") call read_settings(input)
  if (grains < checked .or. grains > 10**8) call give_up(input//": grains must be from 100 to 1e8")
  if (.not. (screening >= 0.01_dp .and. screening <= 1000)) &
    call give_up(input//": screening must be from 0.01 to 1000")
  if (.not. (opening >= 0 .and. opening <= 1)) call give_up(input//": opening must be from 0 to 1")

  pos = reshape([(grain(i), i=rank + 1, grains, ranks)], [3, (grains - rank - 1)/ranks + 1])
  allocate (charge(1, size(pos, 2)), source=1.0_dp/grains)
  allocate (results(4, size(pos, 2)))

  call weft_tree_create(context, tree)
  call weft_tree_set_points(tree, pos)
  call weft_tree_evaluate(tree, charge, results, add_bodies, accept, 5, summarize, combine, &
    add_clusters, stat=stat)
  call check(stat)

  call say("Results")
  call compare("energy", sum_over_ranks(sum(charge(1, :)*results(4, :)))/2, ball_energy(), "theory")
  call compare("error against all pairs", sampled_error())
  call write_profile()
  call weft_destroy(tree)
  call finish(context)

contains

  subroutine read_settings(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy

    copy = open_namelist(path)
    read (copy%unit, dust, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "dust")
  end subroutine read_settings

  ! The grains fill the unit ball evenly, with directions from the powers of the plastic number.
  function grain(number) result(place)
    integer, intent(in) :: number
    real(dp) :: place(3), z, angle

    z = 2*modulo(number*0.7548776662466927_dp, 1.0_dp) - 1
    angle = 2*acos(-1.0_dp)*modulo(number*0.5698402909980532_dp, 1.0_dp)
    place = ((number - 0.5_dp)/grains)**(1.0_dp/3)*[sqrt(1 - z**2)*[cos(angle), sin(angle)], z]
  end function grain

  ! Inside a smooth ball the potential is 3/k^2 (1 - (1 + k) exp(-k) sinh(k r)/(k r)), for
  ! k = 1/screening. This is half its mean.
  real(dp) function ball_energy()
    associate (k => 1/screening)
      ball_energy = 1.5_dp/k**2*(1 - 3*(1 + k)*exp(-k)*(k*cosh(k) - sinh(k))/k**3)
      if (k < 0.02_dp) ball_energy = 0.6_dp - k/2 + 9*k**2/35  ! Where the above cancels.
    end associate
  end function ball_energy

  ! The relative L2 error of the field, from the same loop over all grains at a few of them.
  real(dp) function sampled_error()
    real(dp), allocatable :: everyone(:, :)
    real(dp) :: exact(1, 4), squares(2)
    integer :: j, own

    allocate (everyone(grains, 4))
    do j = 1, grains
      everyone(j, :) = [grain(j), 1.0_dp/grains]
    end do
    squares = 0
    do j = 1, grains, grains/checked
      if (modulo(j - 1, ranks) /= rank) cycle
      own = (j - 1)/ranks + 1
      exact = 0
      stat = add_bodies(everyone(j:j, :), everyone, [j], exact)
      squares = squares + [sum((results(:3, own) - exact(1, :3))**2), sum(exact(1, :3)**2)]
    end do
    sampled_error = sqrt(sum_over_ranks(squares(1))/sum_over_ranks(squares(2)))
  end function sampled_error

  ! The means over shells of equal thickness.
  subroutine write_profile()
    real(dp) :: radii(size(pos, 2)), outward(size(pos, 2)), row(4)
    logical :: inside(size(pos, 2))
    integer :: unit, shell, k

    radii = norm2(pos, 1)
    outward = sum(results(:3, :)*pos, 1)/radii
    if (rank == 0) open (newunit=unit, file="profile.csv", action="write", status="replace")
    if (rank == 0) write (unit, "(a)") "radius,potential,field,screening"
    do shell = 0, shells - 1
      inside = int(radii*shells) == shell
      row = [sum(radii, inside), sum(results(4, :), inside), sum(outward, inside), 0.0_dp]
      row(4) = count(inside)
      do k = 1, 4
        row(k) = sum_over_ranks(row(k))
      end do
      if (rank == 0 .and. row(4) > 0) write (unit, "(*(g0, :, ','))") row(:3)/row(4), screening
    end do
    if (rank == 0) close (unit)
  end subroutine write_profile

end program own_kernel
