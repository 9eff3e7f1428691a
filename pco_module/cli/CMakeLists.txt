file(GLOB sources CONFIGURE_DEPENDS *.c commands/*.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")

pco_list_descriptors(PCO_COMMANDS ${CMAKE_CURRENT_SOURCE_DIR}/commands)
configure_file(commands.h.in generated/commands.h @ONLY)

add_library(pco_commands STATIC ${sources})
target_include_directories(pco_commands PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(pco_commands PUBLIC pco_internal)

# The program holds all of the library's code, and stands in for the shared library: it exports the
# same functions under the same soname. The loader therefore binds a plug-in to the program, even
# one that was linked with -lpco, and never loads a second copy of the library's state.
add_executable(pco_program main.c)
add_executable(pco::program ALIAS pco_program)
list(TRANSFORM layers PREPEND pco_ OUTPUT_VARIABLE objects)
target_link_libraries(pco_program PRIVATE pco_commands ${objects})
target_link_options(pco_program PRIVATE
  LINKER:--export-dynamic LINKER:-soname,libpco.so.${PROJECT_VERSION_MAJOR})
set_target_properties(pco_program PROPERTIES OUTPUT_NAME pco)
# Whoever has built the program can then use the library and Python too.
add_dependencies(pco_program pco)

# Only the relay pco-mpi links MPI. pco starts it when it is one of several ranks.
option(PCO_MPI "Spread studies over MPI ranks, where MPI is installed" ON)
if(PCO_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(PCO_MPI AND MPI_C_FOUND)
  add_executable(pco_mpi mpi/relay.c)
  target_include_directories(pco_mpi
    PRIVATE $<TARGET_PROPERTY:pco_jobs,INTERFACE_INCLUDE_DIRECTORIES>)
  target_link_libraries(pco_mpi PRIVATE MPI::MPI_C PkgConfig::PCO_GLIB)
  set_target_properties(pco_mpi PROPERTIES OUTPUT_NAME pco-mpi)
  add_dependencies(pco_program pco_mpi)
endif()
