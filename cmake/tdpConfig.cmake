# find_package(tdp) defines:
#   tdp::tdp            the shared library
#   tdp::static         the static library; on Windows, for MinGW alone
#   tdp_FORTRAN_MODULE  the module's source; add it to a target, as .mod files differ by compiler
get_filename_component(_tdp_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(tdp_FORTRAN_MODULE "${_tdp_prefix}/include/tdp.f90")

if(NOT TARGET tdp::tdp)
  add_library(tdp::tdp SHARED IMPORTED)
  add_library(tdp::static STATIC IMPORTED)
  set_target_properties(tdp::tdp tdp::static PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${_tdp_prefix}/include")
  set_target_properties(tdp::static PROPERTIES IMPORTED_LOCATION "${_tdp_prefix}/lib/libtdp.a")

  if(WIN32)
    # Both Microsoft's linker and MinGW's read this import library.
    set_target_properties(tdp::tdp PROPERTIES
      IMPORTED_LOCATION "${_tdp_prefix}/bin/libTDP.dll"
      IMPORTED_IMPLIB "${_tdp_prefix}/lib/libTDP.lib")
    set_target_properties(tdp::static PROPERTIES INTERFACE_LINK_LIBRARIES "ntdll;userenv;ws2_32;dbghelp")
  else()
    set_target_properties(tdp::tdp PROPERTIES
      IMPORTED_LOCATION "${_tdp_prefix}/lib/libtdp${CMAKE_SHARED_LIBRARY_SUFFIX}"
      IMPORTED_NO_SONAME TRUE)
    set_target_properties(tdp::static PROPERTIES INTERFACE_LINK_LIBRARIES "pthread;${CMAKE_DL_LIBS};m")
  endif()
endif()
unset(_tdp_prefix)
