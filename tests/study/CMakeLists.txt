# The plug-in that tests/scenarios/test_study_*.py load.
add_library(plugin_fragile MODULE fragile.c)
target_include_directories(plugin_fragile PRIVATE ${PROJECT_SOURCE_DIR}/pco_module/include)
set_target_properties(plugin_fragile PROPERTIES PREFIX "" OUTPUT_NAME fragile
                      LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
