# MPI lives in a module that the program loads only when it is started as one of several ranks, so
# that neither the program nor the library needs MPI to run.
option(PCO_MPI "Spread studies over MPI ranks, where MPI is installed" ON)
target_link_libraries(pco_commands PRIVATE ${CMAKE_DL_LIBS})

if(PCO_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(PCO_MPI AND MPI_C_FOUND)
  add_library(pco_mpi MODULE mpi/bridge.c)
  target_include_directories(pco_mpi PRIVATE . ../include)
  target_link_libraries(pco_mpi PRIVATE MPI::MPI_C PkgConfig::PCO_GLIB)
  set_target_properties(pco_mpi PROPERTIES PREFIX "" OUTPUT_NAME mpi
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/pco)
  add_dependencies(pco_program pco_mpi)
  install(TARGETS pco_mpi LIBRARY DESTINATION lib/pco)
endif()
