# A layer may include only layers that come before it here.
set(layers node rules attackers base measures network formats config scenario sim engines jobs
           study search compare paper present firmware)

add_library(pco SHARED)
# The same code as an archive, for the program and the unit tests, which call what the shared
# library hides.
add_library(pco_internal STATIC)

foreach(layer IN LISTS layers)
  add_subdirectory(${layer})
  target_link_libraries(pco PRIVATE $<BUILD_INTERFACE:pco_${layer}>)
  target_sources(pco_internal PRIVATE $<TARGET_OBJECTS:pco_${layer}>)
  target_include_directories(pco_internal
    INTERFACE $<TARGET_PROPERTY:pco_${layer},INTERFACE_INCLUDE_DIRECTORIES>)
endforeach()

target_compile_definitions(pco_internal INTERFACE PCO_VERSION="${PROJECT_VERSION}")
target_link_libraries(pco_internal INTERFACE pco_dependencies)

add_library(pco::pco ALIAS pco)
target_include_directories(pco PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_options(pco PRIVATE LINKER:-Bsymbolic-functions)
set_target_properties(pco PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# The build tree is laid out like an installation, so both find their files in the same way.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include ${PROJECT_BINARY_DIR}/share/pco)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/include/pco ${PROJECT_BINARY_DIR}/include/pco SYMBOLIC)
foreach(folder deployments platforms)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/pco/${folder}
       SYMBOLIC)
endforeach()

add_subdirectory(cli)
add_subdirectory(bindings/python)
if(PCO_TESTS)
  add_subdirectory(examples)
endif()
