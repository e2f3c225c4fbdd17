target_sources(weft_core PRIVATE
  communicator.cpp
  context.cpp
  input.cpp
  object.cpp
  orb.cpp
  route.cpp
  router.cpp)
