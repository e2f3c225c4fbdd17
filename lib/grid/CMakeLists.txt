target_sources(weft_core PRIVATE
  bins.cpp
  blocks.cpp
  fourier.cpp
  kaiser_bessel.cpp
  line_transform.cpp
  polynomial.cpp
  stencils.cpp
  vector_grid.cpp)
target_link_libraries(weft_core PUBLIC weft_fftw)
set_source_files_properties(line_transform.cpp TARGET_DIRECTORY weft_core
  PROPERTIES COMPILE_DEFINITIONS WEFT_OWN_FFTW=${weft_own_fftw})
