target_sources(weft_core PRIVATE
  domain.cpp
  induction.cpp
  open_sum.cpp)
