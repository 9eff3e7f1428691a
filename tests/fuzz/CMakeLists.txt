option(PCO_FUZZ "Link the fuzz targets with libFuzzer, as tests/fuzz/run does" OFF)
mark_as_advanced(PCO_FUZZ)

# Only the layers that hold parsers, and those that they link to, so that a build is short.
add_library(pco_parsers STATIC)
foreach(layer IN ITEMS node rules attackers base measures network formats config scenario sim)
  target_sources(pco_parsers PRIVATE $<TARGET_OBJECTS:pco_${layer}>)
endforeach()
target_include_directories(pco_parsers
  INTERFACE $<TARGET_PROPERTY:pco_internal,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_options(pco_parsers INTERFACE $<TARGET_PROPERTY:pco_internal,INTERFACE_LINK_OPTIONS>)
target_link_libraries(pco_parsers INTERFACE pco_dependencies)
if(TARGET pco_simgrid_module)
  add_dependencies(pco_parsers pco_simgrid_module)
endif()

add_library(pco_fuzz_frame OBJECT fuzz.c ../unit/support/networks.c)
target_include_directories(pco_fuzz_frame PUBLIC . ../unit)
target_link_libraries(pco_fuzz_frame PUBLIC pco_parsers)
if(PCO_FUZZ)
  target_link_options(pco_fuzz_frame INTERFACE -fsanitize=fuzzer)
else()
  target_sources(pco_fuzz_frame PRIVATE replay.c)
endif()

file(GLOB targets CONFIGURE_DEPENDS targets/*.c)
foreach(target IN LISTS targets)
  cmake_path(GET target STEM name)
  add_executable(fuzz_${name} ${target})
  target_link_libraries(fuzz_${name} PRIVATE pco_fuzz_frame)
  set_target_properties(fuzz_${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endforeach()

# Without libFuzzer, each target is an ordinary test that replays its corpus. Each format of
# networks is a target too, so one without seeds fails.
file(GLOB formats CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/pco_module/formats/networks/*.c)
list(FILTER targets EXCLUDE REGEX "/network\\.c$")
foreach(target IN LISTS targets formats)
  cmake_path(GET target STEM name)
  set(program fuzz_${name})
  if(target IN_LIST formats)
    set(program fuzz_network)
  endif()
  if(NOT PCO_FUZZ)
    add_test(NAME fuzz/${name} COMMAND ${program} ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
    set_tests_properties(fuzz/${name} PROPERTIES LABELS fuzz ENVIRONMENT PCO_FUZZ_FORMAT=${name})
  endif()
endforeach()
