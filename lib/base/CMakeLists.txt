target_sources(weft_core PRIVATE
  error.cpp
  floating_point.cpp
  keys.cpp
  log.cpp
  simd.cpp
  text.cpp
  threads.cpp
  timers.cpp
  version.cpp)
