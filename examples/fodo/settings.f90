! The namelist &fodo. fodo.nml explains it and holds the defaults; a user's own is read on top.
module settings
  use, intrinsic :: iso_fortran_env, only: int64
  use driver
  use weft
  implicit none
  private
  public :: set_up

  character(64), protected, public :: distribution = ""
  real(dp), public :: emittance(3) = 0, beta(3) = 0, alpha(3) = 0
  integer(int64), protected, public :: particles = 0
  integer, public :: periods = 0
  character(4096) :: files(8) = ""
  character(200) :: line = "", species = "", space_charge = ""
  real(dp) :: kinetic_energy = 0, current = 0, bunch_charge = 0, step = 0
  integer :: cells = 0, order = 0
  namelist /fodo/ files, line, species, kinetic_energy, space_charge, current, bunch_charge, &
    distribution, emittance, beta, alpha, particles, cells, step, order, periods

contains

  ! Reads the settings and the lattice, and sets the beam's keys.
  subroutine set_up(lattice, beam)
    type(weft_lattice), intent(in) :: lattice
    type(weft_beam), intent(in) :: beam
    integer :: i

    call read_namelist(example_folder//"/fodo.nml")
    if (is_namelist(input)) then
      call read_namelist(input)
      do i = 1, size(files)
        if (files(i) /= "") files(i) = beside(input, files(i))
      end do
    else
      files(1) = input
    end if
    if (all(files == "")) files(1) = example_folder//"/fodo.madx"
    if (periods < 0) call give_up(input//": periods must not be negative")
    call read_lattice(lattice)
    call set_keys(lattice, beam)
  end subroutine set_up

  subroutine read_lattice(lattice)
    type(weft_lattice), intent(in) :: lattice
    character(:), allocatable :: warnings
    integer :: i, stat

    call weft_set(lattice, "line", line)
    do i = 1, size(files)
      if (files(i) == "") cycle
      call weft_lattice_read(lattice, files(i), stat)
      call check(stat)
    end do
    allocate (character(100000) :: warnings)
    call weft_get(lattice, "warnings", warnings, stat)
    if (stat /= WEFT_OK) warnings = weft_error_message()
    if (warnings /= "") call say("Warning: "//trim(warnings))
  end subroutine read_lattice

  subroutine set_keys(lattice, beam)
    type(weft_lattice), intent(in) :: lattice
    type(weft_beam), intent(in) :: beam
    real(dp) :: length, matrix(6, 6)
    integer :: stat, axis

    call set_key(beam, "species", species)
    call set_key(beam, "kinetic_energy", kinetic_energy)
    call weft_beam_matrix(beam, lattice, matrix, stat)
    if (stat == WEFT_BAD_STATE) then
      call weft_set(beam, "kinetic_energy", 1e7_dp)
      call weft_beam_matrix(beam, lattice, matrix, stat)
      if (stat == WEFT_OK) call say("The lattice gives no energy, so the beam has 10 MeV.")
    end if
    call check(stat)

    call set_key(beam, "space_charge", space_charge)
    call set_key(beam, "current", current)
    call set_key(beam, "bunch_charge", bunch_charge)
    call set_key(beam, "order", order)
    call weft_get(lattice, "length", length)
    if (abs(step) <= 0) step = min(max(length/20, 1e-6_dp), 1.0_dp)
    call set_key(beam, "step", step)
    call weft_get(beam, "space_charge", space_charge)
    if (cells == 0) cells = merge(64, 128, space_charge == "3d")
    do axis = 1, 3
      call set_key(beam, "cells_"//"xyz"(axis:axis), cells)
    end do
    call weft_set(beam, "record", "slices")
  end subroutine set_keys

  subroutine read_namelist(path)
    character(*), intent(in) :: path
    type(namelist_copy) :: copy

    copy = open_namelist(path)
    read (copy%unit, fodo, iostat=copy%failure, iomsg=copy%message)
    call close_namelist(copy, "fodo")
  end subroutine read_namelist

end module settings
