# What `cmake --install` lays out. No installed file names the prefix, so the tree can be moved.
set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(made ${PROJECT_BINARY_DIR}/packaging)

target_link_options(pco PRIVATE LINKER:--version-script=${packaging}/exports.map)
set_property(TARGET pco APPEND PROPERTY LINK_DEPENDS ${packaging}/exports.map)

# A project that finds pco installed sees the same two targets as one that fetches it.
set_target_properties(pco_program PROPERTIES EXPORT_NAME program)

option(PCO_INSTALL "Install pco, with its man page and bash completion" ${PROJECT_IS_TOP_LEVEL})
if(NOT PCO_INSTALL)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The code looks for its own files in lib/, include/ and share/ beside bin/: see base/system.h.
cmake_path(SET modules NORMALIZE ${CMAKE_INSTALL_BINDIR}/../lib)
cmake_path(SET shipped NORMALIZE ${CMAKE_INSTALL_BINDIR}/../share/pco)

# For dependencies that are not in the system's folders.
set_target_properties(pco pco_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
if(SKBUILD)
  # A wheel holds no links, and would get a copy of the library for each.
  set_target_properties(pco PROPERTIES VERSION ${PROJECT_VERSION_MAJOR})
  set(links LIBRARY NAMELINK_SKIP)
endif()
install(TARGETS pco pco_program EXPORT pco ${links} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY pco_module/include/pco TYPE INCLUDE)
foreach(module pco_simgrid_module pco_pdf_module)
  if(TARGET ${module})
    install(TARGETS ${module} DESTINATION ${modules})
  endif()
endforeach()
if(TARGET pco_mpi)
  set_target_properties(pco_mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS pco_mpi)
endif()

install(DIRECTORY deployments platforms DESTINATION ${shipped})

if(SKBUILD)
  install(TARGETS pco_python DESTINATION ${modules})
  return()
endif()

install(FILES README.md CHANGELOG.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY pco_module/examples/plugins DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)

# A project that asks for an earlier major version still builds, as its source keeps working.
write_basic_package_version_file(${made}/pcoConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${made}/pcoConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/pco)
install(EXPORT pco NAMESPACE pco:: FILE pcoConfig.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/pco)

file(RELATIVE_PATH pkgconfig_to_prefix
     ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pkgconfig_to_prefix ${pkgconfig_to_prefix})
file(RELATIVE_PATH prefix_to_libraries ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH prefix_to_headers ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${packaging}/pco.pc.in ${made}/pco.pc @ONLY)
install(FILES ${made}/pco.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# Builds packaging/`writer`.c over the program's own tables, and has it write `file`.
function(pco_write_from_tables writer file)
  add_executable(pco_${writer} ${packaging}/${writer}.c)
  target_link_libraries(pco_${writer} PRIVATE pco_commands)
  set_target_properties(pco_${writer} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${made})
  add_custom_command(OUTPUT ${made}/${file} COMMAND pco_${writer} > ${made}/${file}
                     DEPENDS pco_${writer} VERBATIM)
endfunction()

pco_write_from_tables(man_page pco.1)
pco_write_from_tables(completion_tables tables.bash)
add_custom_command(OUTPUT ${made}/pco.1.gz
  COMMAND gzip -9 --no-name --force --keep ${made}/pco.1 DEPENDS ${made}/pco.1 VERBATIM)
add_custom_command(OUTPUT ${made}/pco.bash
  COMMAND ${CMAKE_COMMAND} -E cat ${packaging}/completion.bash ${made}/tables.bash
          > ${made}/pco.bash
  DEPENDS ${packaging}/completion.bash ${made}/tables.bash VERBATIM)
add_custom_target(pco_manual ALL DEPENDS ${made}/pco.1.gz ${made}/pco.bash)
install(FILES ${made}/pco.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/pco.bash RENAME pco
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

if(PROJECT_IS_TOP_LEVEL)
  include(${CMAKE_CURRENT_LIST_DIR}/Package.cmake)
endif()
