# The program and the plug-in see only the headers of release 1.0.0, and run with today's library.
add_executable(pins_runs runs.c)
add_library(pins_plugin MODULE plugin.c)
target_link_libraries(pins_runs PRIVATE $<TARGET_LINKER_FILE:pco>)
add_dependencies(pins_runs pco pins_plugin)
set_target_properties(pins_runs pins_plugin PROPERTIES
  INCLUDE_DIRECTORIES ${CMAKE_CURRENT_SOURCE_DIR}/1.0.0 PREFIX "" BUILD_RPATH ${PROJECT_BINARY_DIR}/lib
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
  LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

foreach(set released corrected)
  add_test(NAME ${set}/pins COMMAND ${PCO_PYTHON} -B pins.py check ${PROJECT_BINARY_DIR} ${set}.csv
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endforeach()
