! The manual's lattices and beams, in a FODO cell.
module own_map
  implicit none
contains
  include "lattice/the_host_s_own_map_2.inc"
end module own_map

program beams
  use weft
  use own_map
  use checks, only: check
  implicit none
  character(*), parameter :: cell = "beam, particle = proton, energy = pmass + 0.01;"// &
    "d: drift, l = 0.15; qf: quadrupole, l = 0.2, k1 := 14*kqf; qd: quadrupole, l = 0.2, k1 := -14*kqf;"// &
    "cell: line = (d, qf, d, d, qd, d);"
  type(weft_context) :: context
  type(weft_lattice) :: lattice

  call write_file("fodo.madx", cell//"kqf = 1; use, period = cell;")
  call write_file("ring.seq", cell//"ring: line = (cell);")
  call write_file("ring.str", "kqf = 1;")
  call weft_context_create_serial(context)
  call optics()
  call tracking()
  call field()
  call weft_destroy(context)

contains

  subroutine write_file(path, text)
    character(*), intent(in) :: path, text
    integer :: unit

    open (newunit=unit, file=path)
    write (unit, "(a)") text
    close (unit)
  end subroutine write_file

  subroutine optics()
    integer, parameter :: index = 2
    character(16) :: name
    real(8) :: tune, value, values(7)

    include "lattice/lattices.inc"
    include "lattice/calls.inc"
    call check(name == "qf" .and. abs(value - 0.77d0) < 1d-15, "the lattice is as given")
    include "lattice/the_host_s_own_map.inc"
    call weft_destroy(lattice)
  end subroutine optics

  subroutine tracking()
    integer, parameter :: n = 100, passes = 1
    type(weft_beam) :: beam
    real(8), dimension(n) :: x, px, y, py, t, pt, positions
    real(8) :: values(1000), matrix(6, 6), tune(3)
    integer :: ids(n), elements(n)

    include "beam/beams.inc"
    call check(abs(size_x/1.436d-3 - 1) < 0.05d0, "the beam stays matched")
    call random_number(x)
    x = 1d-3*x
    y = cshift(x, 1)
    px = 0
    py = 0
    t = 0
    pt = 0
    include "beam/calls.inc"
    call weft_destroy(beam)
    call weft_destroy(lattice)
  end subroutine tracking

  subroutine field()
    real(8), parameter :: gamma = 2, pos(3, 2) = reshape([0, 0, 0, 1, 1, 1], [3, 2]), q(2) = 1d-9
    type(weft_space_charge) :: space_charge
    real(8) :: e(3, 2), force(3, 2)

    include "beam/the_field_alone.inc"
    call check(all(force(:, 1) < 0) .and. all(force(:, 2) > 0), "like charges repel")
    call weft_destroy(space_charge)
  end subroutine field

end program beams
