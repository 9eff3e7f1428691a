# pco-mpi is the program again, linked with MPI. Started as one of several ranks, pco turns into it,
# so that neither pco nor the library needs MPI. Loading MPI later would not do: SimGrid exports
# functions of the same names, and the library that was loaded first wins.
option(PCO_MPI "Spread studies over MPI ranks, where MPI is installed" ON)
if(PCO_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(NOT PCO_MPI OR NOT MPI_C_FOUND)
  return()
endif()

add_executable(pco_mpi main.c mpi/bridge.c)
target_link_libraries(pco_mpi PRIVATE MPI::MPI_C pco_commands)
set_target_properties(pco_mpi PROPERTIES OUTPUT_NAME pco-mpi)
add_dependencies(pco_program pco_mpi)
