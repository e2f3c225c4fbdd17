! The call of weft/spectrum.h.
module weft_spectrum_m
  use, intrinsic :: iso_c_binding, only: c_double, c_ptr
  use weft_arguments_m, only: argument_list
  use weft_c_m, only: c_weft_spectrum
  use weft_columns_m, only: scalars
  use weft_handles_m, only: weft_object
  implicit none
  private
  public :: weft_spectrum

contains

  subroutine weft_spectrum(flow_or_tangle, wavenumbers, energies, stat)
    class(weft_object), intent(in) :: flow_or_tangle
    real(c_double), intent(inout), target, optional :: wavenumbers(:), energies(:)
    class(*), intent(inout), optional :: stat
    type(argument_list) :: arguments
    type(c_ptr) :: c_wavenumbers, c_energies

    call arguments%begin(flow_or_tangle, "weft_spectrum")
    c_wavenumbers = arguments%output(scalars("wavenumbers", wavenumbers))
    c_energies = arguments%output(scalars("energies", energies))
    if (arguments%accepted()) arguments%status = c_weft_spectrum(flow_or_tangle%handle, &
      arguments%items(), c_wavenumbers, c_energies)
    call arguments%finish(stat)
  end subroutine weft_spectrum

end module weft_spectrum_m
