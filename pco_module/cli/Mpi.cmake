# Only the relay pco-mpi links MPI. pco starts it when it is one of several ranks.
set(socket_headers $<TARGET_PROPERTY:pco_jobs,INTERFACE_INCLUDE_DIRECTORIES>)
target_include_directories(pco_commands PRIVATE ${socket_headers})

option(PCO_MPI "Spread studies over MPI ranks, where MPI is installed" ON)
if(PCO_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(NOT PCO_MPI OR NOT MPI_C_FOUND)
  return()
endif()

add_executable(pco_mpi mpi/relay.c)
target_include_directories(pco_mpi PRIVATE ${socket_headers})
target_link_libraries(pco_mpi PRIVATE MPI::MPI_C PkgConfig::PCO_GLIB)
set_target_properties(pco_mpi PROPERTIES OUTPUT_NAME pco-mpi)
add_dependencies(pco_program pco_mpi)
