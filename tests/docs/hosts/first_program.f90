include "fortran/calling_weft_from_fortran.inc"
