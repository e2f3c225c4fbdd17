! The calls of weft/beam.h that work with Twiss parameters and linear maps.
module weft_twiss_m
  use, intrinsic :: iso_c_binding, only: c_double, c_int64_t, c_loc, c_ptr
  use weft_arguments_m, only: argument_list
  use weft_c_m
  use weft_columns_m, only: scalars
  use weft_handles_m, only: weft_beam, weft_lattice
  use weft_values_m, only: c_string
  implicit none
  private
  public :: weft_beam_sample, weft_beam_matrix, weft_beam_match, weft_beam_write_envelope

contains

  ! The arrays that follow have a value for each of x, y and t.
  subroutine begin_with_planes(arguments, beam, call_name)
    type(argument_list), intent(inout) :: arguments
    type(weft_beam), intent(in) :: beam
    character(*), intent(in) :: call_name

    call arguments%begin(beam, call_name)
    call arguments%check_length("the list of x, y and t", 3_c_int64_t)
  end subroutine begin_with_planes

  subroutine weft_beam_sample(beam, distribution, total, emittance, beta, alpha, seed, stat)
    type(weft_beam), intent(in) :: beam
    character(*), intent(in) :: distribution
    class(*), intent(in) :: total, seed
    real(c_double), intent(in), target :: emittance(:), beta(:), alpha(:)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: twiss(3)
    integer(c_int64_t) :: count, c_seed

    call begin_with_planes(arguments, beam, "weft_beam_sample")
    count = arguments%whole_number("total", total)
    c_seed = arguments%whole_number("seed", seed)
    call pass_twiss(arguments, emittance, beta, alpha, twiss)
    if (arguments%accepted()) arguments%status = c_weft_beam_sample(beam%handle, &
      c_string(distribution), count, twiss(1), twiss(2), twiss(3), c_seed)
    call arguments%finish(stat)
  end subroutine weft_beam_sample

  subroutine weft_beam_write_envelope(beam, path, lattice, passes, emittance, beta, alpha, stat)
    type(weft_beam), intent(in) :: beam
    type(weft_lattice), intent(in) :: lattice
    class(*), intent(in) :: passes
    real(c_double), intent(in), target :: emittance(:), beta(:), alpha(:)
    character(*), intent(in) :: path
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: twiss(3)
    integer(c_int64_t) :: count

    call begin_with_planes(arguments, beam, "weft_beam_write_envelope")
    count = arguments%whole_number("passes", passes)
    call pass_twiss(arguments, emittance, beta, alpha, twiss)
    if (arguments%accepted()) arguments%status = c_weft_beam_write_envelope(beam%handle, &
      c_string(path), lattice%handle, count, twiss(1), twiss(2), twiss(3))
    call arguments%finish(stat)
  end subroutine weft_beam_write_envelope

  subroutine pass_twiss(arguments, emittance, beta, alpha, addresses)
    type(argument_list), intent(inout) :: arguments
    real(c_double), intent(in), target :: emittance(:), beta(:), alpha(:)
    type(c_ptr), intent(out) :: addresses(3)

    addresses(1) = arguments%input(scalars("emittance", emittance))
    addresses(2) = arguments%input(scalars("beta", beta))
    addresses(3) = arguments%input(scalars("alpha", alpha))
  end subroutine pass_twiss

  subroutine weft_beam_match(beam, lattice, emittance, beta, alpha, tune, stat)
    type(weft_beam), intent(in) :: beam
    type(weft_lattice), intent(in) :: lattice
    real(c_double), intent(in), target :: emittance(:)
    real(c_double), intent(inout), optional :: beta(:), alpha(:), tune(:)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: address
    real(c_double), target :: betas(3), alphas(3), tunes(3)
    integer :: planes

    call begin_with_planes(arguments, beam, "weft_beam_match")
    address = arguments%input(scalars("emittance", emittance))
    if (present(beta)) call arguments%check_length("beta", size(beta, kind=c_int64_t))
    if (present(alpha)) call arguments%check_length("alpha", size(alpha, kind=c_int64_t))
    if (present(tune)) call arguments%check_length("tune", size(tune, kind=c_int64_t))
    betas = 0
    if (arguments%accepted()) arguments%status = c_weft_beam_match(beam%handle, lattice%handle, &
      address, c_loc(betas), c_loc(alphas), c_loc(tunes))
    planes = count(betas > 0)
    if (present(beta)) beta(:planes) = betas(:planes)
    if (present(alpha)) alpha(:planes) = alphas(:planes)
    if (present(tune)) tune(:planes) = tunes(:planes)
    call arguments%finish(stat)
  end subroutine weft_beam_match

  ! matrix(i,j) is the derivative of coordinate i by coordinate j.
  subroutine weft_beam_matrix(beam, lattice, matrix, stat)
    type(weft_beam), intent(in) :: beam
    type(weft_lattice), intent(in) :: lattice
    real(c_double), intent(inout) :: matrix(:, :)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    real(c_double), target :: by_rows(6, 6)

    call arguments%begin(beam, "weft_beam_matrix")
    if (any(shape(matrix) /= 6)) call arguments%refuse("matrix must have the shape (6,6)")
    if (arguments%accepted()) arguments%status = c_weft_beam_matrix(beam%handle, lattice%handle, &
      c_loc(by_rows))
    if (arguments%accepted()) matrix = transpose(by_rows)
    call arguments%finish(stat)
  end subroutine weft_beam_matrix

end module weft_twiss_m
