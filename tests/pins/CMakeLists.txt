# The program and the plug-in use only the public headers and the shared library.
add_executable(pins_runs runs.c)
add_library(pins_plugin MODULE plugin.c)
target_link_libraries(pins_runs PRIVATE pco::pco)
target_link_libraries(pins_plugin PRIVATE pco::pco)
add_dependencies(pins_runs pins_plugin)
set_target_properties(pins_runs pins_plugin PROPERTIES PREFIX ""
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
  LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

foreach(set released corrected)
  add_test(NAME ${set}/pins COMMAND ${PCO_PYTHON} -B pins.py check ${PROJECT_BINARY_DIR} ${set}.csv
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endforeach()
