file(GLOB sources CONFIGURE_DEPENDS *.c commands/*.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")

pco_list_descriptors(PCO_COMMANDS ${CMAKE_CURRENT_SOURCE_DIR}/commands)
configure_file(commands.h.in generated/commands.h @ONLY)

# Options get the same spelling hints as the library's names. It hides that code, so compile it here.
add_library(pco_nearest OBJECT ../base/nearest.c hint.c)
target_include_directories(pco_nearest PRIVATE .. ../include)
target_link_libraries(pco_nearest PRIVATE PkgConfig::PCO_GLIB)
list(FILTER sources EXCLUDE REGEX "/hint\\.c$")

add_library(pco_commands STATIC ${sources} $<TARGET_OBJECTS:pco_nearest>)
target_include_directories(pco_commands PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(pco_commands PUBLIC pco PkgConfig::PCO_GLIB PkgConfig::PCO_JANSSON m)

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
