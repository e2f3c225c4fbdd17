target_sources(weft_core PRIVATE
  point_set.cpp
  settings.cpp
  sum.cpp
  tree_checkpoint.cpp
  tree.cpp)
