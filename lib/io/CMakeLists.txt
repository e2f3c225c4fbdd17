target_sources(weft_core PRIVATE
  checkpoint.cpp
  csv.cpp
  gadget.cpp
  gadget_binary.cpp
  gadget_hdf5.cpp
  input_file.cpp
  new_file.cpp
  output_format.cpp
  table.cpp
  table_header.cpp
  table_layout.cpp
  text_fields.cpp
  text_file.cpp
  text_numbers.cpp
  vtkhdf.cpp)

if(WEFT_WITH_HDF5)
  target_sources(weft_core PRIVATE
    hdf5_library.cpp
    hdf5_reader.cpp
    hdf5_writer.cpp)
  target_link_libraries(weft_core PUBLIC HDF5::HDF5)
else()
  target_sources(weft_core PRIVATE hdf5_absent.cpp)
endif()
