target_sources(weft_core PRIVATE
  domain.cpp
  filament_builder.cpp
  filaments.cpp
  helium.cpp
  induction.cpp
  open_sum.cpp
  read_filaments.cpp
  read_hdf5_filaments.cpp
  read_qvort.cpp
  read_text_filaments.cpp
  shapes.cpp
  write_filaments.cpp)
