# Makes the target pco_simgrid_library if SimGrid is wanted and can be used.
set(PCO_SIMGRID AUTO CACHE STRING "Build the module that runs SimGrid: ON, OFF or AUTO")
set_property(CACHE PCO_SIMGRID PROPERTY STRINGS AUTO ON OFF)
if(NOT PCO_SIMGRID)
  return()
endif()

# Sets `obstacle` to what stands in the way, if anything.
function(pco_find_simgrid obstacle)
  # SimGrid's pkg-config file adds C++ flags, so ask for the library alone.
  find_path(PCO_SIMGRID_INCLUDE simgrid/version.h)
  find_library(PCO_SIMGRID_LIBRARY simgrid)
  if(NOT PCO_SIMGRID_INCLUDE OR NOT PCO_SIMGRID_LIBRARY)
    set(${obstacle} "SimGrid was not found" PARENT_SCOPE)
    return()
  endif()

  file(READ ${PCO_SIMGRID_INCLUDE}/simgrid/version.h header)
  string(REGEX MATCH "VERSION_MAJOR +([0-9]+).*VERSION_MINOR +([0-9]+)" _ "${header}")
  set(version ${CMAKE_MATCH_1}.${CMAKE_MATCH_2})
  if(version VERSION_LESS 3.30 OR version VERSION_GREATER 4.1)
    set(${obstacle} "SimGrid ${version} is in ${PCO_SIMGRID_INCLUDE}, and pco takes 3.30 to 4.1"
        PARENT_SCOPE)
    return()
  endif()

  include(CheckLanguage)
  check_language(CXX)
  if(NOT CMAKE_CXX_COMPILER)
    set(${obstacle} "SimGrid's exceptions need a C++ compiler, and none was found" PARENT_SCOPE)
  endif()
endfunction()

pco_find_simgrid(pco_obstacle)
if(NOT pco_obstacle)
  add_library(pco_simgrid_library INTERFACE)
  target_include_directories(pco_simgrid_library SYSTEM INTERFACE ${PCO_SIMGRID_INCLUDE})
  target_link_libraries(pco_simgrid_library INTERFACE ${PCO_SIMGRID_LIBRARY})
elseif(PCO_SIMGRID STREQUAL AUTO)
  message(WARNING "${pco_obstacle}, so pco will have only its native engine")
else()
  message(FATAL_ERROR "${pco_obstacle}")
endif()
