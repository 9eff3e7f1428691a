# One test for each test_*.py.
file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM module)
  string(REGEX REPLACE "^test_" scenarios/ test ${module})
  add_test(NAME ${test} COMMAND ${PCO_PYTHON} -B harness.py ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${test} PROPERTIES
    SKIP_RETURN_CODE 77 LABELS scenarios TIMEOUT 600
    ENVIRONMENT "PCO_BUILD=${PROJECT_BINARY_DIR};PCO_SANITIZED=$<BOOL:${PCO_SANITIZE}>")
endforeach()

if(NOT TARGET pco_simgrid_library)
  return()
endif()

# It holds none of our code, so it is left out of the sanitizers, which SimGrid's stacks confuse.
add_executable(stock_simgrid stock_simgrid.c)
target_link_libraries(stock_simgrid PRIVATE pco_simgrid_library)
target_compile_options(stock_simgrid PRIVATE -fno-sanitize=all)
target_link_options(stock_simgrid PRIVATE -fno-sanitize=all)
set_target_properties(stock_simgrid PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
