target_sources(weft_core PRIVATE
  bodies.cpp
  nbody.cpp
  nbody_files.cpp
  read_bodies.cpp)
