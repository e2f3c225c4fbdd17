      INCLUDE 'fortran-77/fortran_and_hpf.inc'
