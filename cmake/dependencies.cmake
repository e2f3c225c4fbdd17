# What the library itself needs. The tests find their own packages.

include(${CMAKE_CURRENT_LIST_DIR}/mpi.cmake)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(fmt 9 REQUIRED)
find_package(hwy 1.0 REQUIRED)
include(${CMAKE_CURRENT_LIST_DIR}/fftw.cmake)

find_path(METIS_INCLUDE_DIR metis.h HINTS ${METIS_ROOT} ENV METIS_ROOT PATH_SUFFIXES include REQUIRED)
find_library(METIS_LIBRARY metis HINTS ${METIS_INCLUDE_DIR}/../lib REQUIRED)
add_library(weft_metis INTERFACE IMPORTED)
target_include_directories(weft_metis INTERFACE ${METIS_INCLUDE_DIR})
target_link_libraries(weft_metis INTERFACE ${METIS_LIBRARY})

if(WEFT_WITH_HDF5)
  include(${CMAKE_CURRENT_LIST_DIR}/hdf5.cmake)
endif()
