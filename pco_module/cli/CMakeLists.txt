file(GLOB sources CONFIGURE_DEPENDS *.c commands/*.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")

pco_list_descriptors(PCO_COMMANDS ${CMAKE_CURRENT_SOURCE_DIR}/commands)
configure_file(commands.h.in generated/commands.h @ONLY)

# Commands reach the simulator through the public ABI alone. For errors, numbers, hints and tables
# they use base/, which the library hides, so the linker takes what they need from this archive.
add_library(pco_base_archive STATIC $<TARGET_OBJECTS:pco_base>)

add_library(pco_commands STATIC ${sources})
target_include_directories(pco_commands
  PUBLIC . $<TARGET_PROPERTY:pco_base,INTERFACE_INCLUDE_DIRECTORIES>
  PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(pco_commands
  PUBLIC pco pco_base_archive PkgConfig::PCO_GLIB PkgConfig::PCO_JANSSON m)
target_compile_definitions(pco_commands PRIVATE PCO_VERSION="${PROJECT_VERSION}")
pco_compile_together(pco_commands)
pco_optimize(pco_commands g)

add_executable(pco_program main.c)
add_executable(pco::program ALIAS pco_program)
target_link_libraries(pco_program PRIVATE pco_commands)
set_target_properties(pco_program PROPERTIES OUTPUT_NAME pco)

# The program looks for the shipped files in ../share/pco, in a build tree as in an installation.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/pco)
foreach(folder deployments platforms)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/pco/${folder}
       SYMBOLIC)
endforeach()

include(Mpi.cmake OPTIONAL)
