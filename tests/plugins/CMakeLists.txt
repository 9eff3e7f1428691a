# The plug-ins that tests/scenarios/test_plugins.py loads, all in this folder of the build tree.
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
# They get no path to libpco, so those that link it load only if the running copy serves them.
set(CMAKE_SKIP_BUILD_RPATH ON)
add_subdirectory(${PROJECT_SOURCE_DIR}/pco_module/examples/plugins examples)

function(pco_add_test_plugin name source)
  add_library(plugin_${name} MODULE ${source})
  target_include_directories(plugin_${name} PRIVATE ${PROJECT_SOURCE_DIR}/pco_module/include)
  target_compile_definitions(plugin_${name} PRIVATE ${ARGN})
  set_target_properties(plugin_${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name})
endfunction()

pco_add_test_plugin(restated_cutoff restated_cutoff.c)
pco_add_test_plugin(trim trim.c)
pco_add_test_plugin(sound faulty.c)
pco_add_test_plugin(no_entry faulty.c ENTRY=another_name)
pco_add_test_plugin(old faulty.c PLUGIN_VERSION=1)
pco_add_test_plugin(future_rule faulty.c RULE_VERSION=99)
pco_add_test_plugin(taken_rule faulty.c RULE_NAME="cutoff")
pco_add_test_plugin(taken_attacker faulty.c ATTACKER_NAME="silent")
pco_add_test_plugin(no_pulse faulty.c PULSE=NULL)
pco_add_test_plugin(unresolved faulty.c PULSE=defined_nowhere)
pco_add_test_plugin(old_function faulty.c PULSE=pco_removed_function)

# It asks for the library of version 1, which the loader does not find.
add_library(old_library SHARED faulty.c)
target_include_directories(old_library PRIVATE ${PROJECT_SOURCE_DIR}/pco_module/include)
set_target_properties(old_library PROPERTIES OUTPUT_NAME pco SOVERSION 1)
pco_add_test_plugin(old_linked faulty.c PLUGIN_VERSION=1)
target_link_libraries(plugin_old_linked PRIVATE -Wl,--no-as-needed old_library)
