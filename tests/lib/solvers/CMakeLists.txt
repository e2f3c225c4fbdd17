add_subdirectory(nbody)
add_subdirectory(tangle)
