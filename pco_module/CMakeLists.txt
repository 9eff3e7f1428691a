set(layers base node rules attackers network formats config scenario measures sim engines study
           search present)
list(TRANSFORM layers APPEND /*.c OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})

set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
pco_list_descriptors(PCO_RULES ${CMAKE_CURRENT_SOURCE_DIR}/rules)
pco_list_descriptors(PCO_ATTACKERS ${CMAKE_CURRENT_SOURCE_DIR}/attackers)
configure_file(config/built_ins.h.in ${generated}/config/built_ins.h @ONLY)

# Unit tests link this archive, to reach what the shared library hides.
add_library(pco_internal STATIC ${sources})
target_include_directories(pco_internal PUBLIC include . ${generated})
target_compile_definitions(pco_internal PUBLIC PCO_VERSION="${PROJECT_VERSION}")
target_compile_options(pco_internal PRIVATE -fno-semantic-interposition)
target_link_libraries(pco_internal PUBLIC pco_dependencies)
include(present/Assets.cmake)

add_library(pco SHARED $<TARGET_OBJECTS:pco_internal>)
add_library(pco::pco ALIAS pco)
target_include_directories(pco PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(pco PRIVATE $<BUILD_INTERFACE:pco_dependencies>)
target_link_options(pco PRIVATE LINKER:-Bsymbolic-functions)
set_target_properties(pco PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/cli/CMakeLists.txt)
  add_subdirectory(cli)
endif()
if(PCO_TESTS AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/examples/CMakeLists.txt)
  add_subdirectory(examples)
endif()
