# The warnings that every target of this project is built with.

set(weft_c_compilers "$<OR:$<COMPILE_LANG_AND_ID:C,GNU,Clang>,$<COMPILE_LANG_AND_ID:CXX,GNU,Clang>>")
add_compile_options("$<${weft_c_compilers}:-Wall;-Wextra;-Wpedantic;-Wshadow>")
add_compile_options(
  "$<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-std=f2018;-Wall;-Wextra;-Wimplicit-interface>")
if(WEFT_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
  # Clang warns of what std::stable_sort calls in GCC 12's library.
  add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,Clang>:-Wno-error=deprecated-declarations>)
endif()
