file(GLOB helpers CONFIGURE_DEPENDS support/*.c)
add_library(pco_test_support STATIC ${helpers})
target_include_directories(pco_test_support PUBLIC .)
target_compile_definitions(pco_test_support PUBLIC PCO_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Check's macros convert their arguments freely.
target_compile_options(pco_test_support PUBLIC -Wno-conversion -Wno-pedantic -Wno-double-promotion)
target_link_libraries(pco_test_support PUBLIC pco_internal PkgConfig::PCO_CHECK)

# One program for each test_*.c.
file(GLOB programs CONFIGURE_DEPENDS test_*.c)
foreach(program IN LISTS programs)
  cmake_path(GET program STEM name)
  add_executable(${name} ${program})
  target_link_libraries(${name} PRIVATE pco_test_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  string(REPLACE test_ unit/ test ${name})
  add_test(NAME ${test} COMMAND ${name})
  set_tests_properties(${test} PROPERTIES SKIP_RETURN_CODE 77 LABELS unit)
endforeach()
