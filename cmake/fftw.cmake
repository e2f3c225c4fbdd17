# Finds FFTW in double and single precision, as the target weft_fftw.
#
# A shared weft hides a static copy inside itself where it can, so that it shares no planner, wisdom
# or thread count with the host's FFTW. A static weft cannot hide anything.

include(CheckCSourceCompiles)
include(CMakePushCheckState)

find_path(FFTW_INCLUDE_DIR fftw3.h HINTS ${FFTW_ROOT} ENV FFTW_ROOT PATH_SUFFIXES include REQUIRED)
set(weft_fftw_libraries "")
set(weft_fftw_archives "")
foreach(name IN ITEMS fftw3 fftw3f)
  find_library(FFTW_${name}_LIBRARY ${name} HINTS ${FFTW_INCLUDE_DIR}/../lib REQUIRED)
  cmake_path(REPLACE_FILENAME FFTW_${name}_LIBRARY lib${name}.a OUTPUT_VARIABLE archive)
  list(APPEND weft_fftw_libraries ${FFTW_${name}_LIBRARY})
  list(APPEND weft_fftw_archives ${archive})
endforeach()

set(weft_own_fftw 0)
list(GET weft_fftw_archives 0 double_archive)
list(GET weft_fftw_archives 1 float_archive)
if(BUILD_SHARED_LIBS AND CMAKE_EXECUTABLE_FORMAT STREQUAL ELF
    AND EXISTS ${double_archive} AND EXISTS ${float_archive})
  # Not every system compiles its archives so that they can go into a shared library.
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_FLAGS -fPIC)
  set(CMAKE_REQUIRED_INCLUDES ${FFTW_INCLUDE_DIR})
  set(CMAKE_REQUIRED_LINK_OPTIONS -shared LINKER:--exclude-libs,ALL)
  set(CMAKE_REQUIRED_LIBRARIES ${weft_fftw_archives} m)
  check_c_source_compiles("#include <fftw3.h>
    int main(void) { return !fftw_plan_dft_1d(1, 0, 0, 1, 0) || !fftwf_plan_dft_1d(1, 0, 0, 1, 0); }"
    WEFT_CAN_HIDE_FFTW)
  cmake_pop_check_state()
  if(WEFT_CAN_HIDE_FFTW)
    set(weft_own_fftw 1)
    set(weft_fftw_libraries ${weft_fftw_archives})
  endif()
endif()

add_library(weft_fftw INTERFACE IMPORTED)
target_include_directories(weft_fftw INTERFACE ${FFTW_INCLUDE_DIR})
target_link_libraries(weft_fftw INTERFACE ${weft_fftw_libraries} m)
