# pco_add_layer(NAME [USES LAYER...] [SOURCES FILE...]), in the layer's folder.
#
# Makes the object library pco_NAME from SOURCES, or from every C file in the folder. Its include
# path holds a link to its own folder and to each one that it uses, so no other header is found.
# A layer can use only those added before it.
function(pco_add_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "USES;SOURCES")
  if(NOT layer_SOURCES)
    file(GLOB_RECURSE layer_SOURCES CONFIGURE_DEPENDS *.c)
  endif()
  foreach(used IN LISTS layer_USES)
    if(NOT TARGET pco_${used})
      message(FATAL_ERROR "${name}/ cannot use ${used}/, which is not above it")
    endif()
  endforeach()
  list(TRANSFORM layer_USES PREPEND pco_)

  set(headers ${CMAKE_CURRENT_BINARY_DIR}/headers)
  file(MAKE_DIRECTORY ${headers})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${headers}/${name} SYMBOLIC)

  add_library(pco_${name} OBJECT ${layer_SOURCES})
  target_include_directories(pco_${name} PUBLIC
    ${PROJECT_SOURCE_DIR}/pco_module/include ${headers} ${CMAKE_CURRENT_BINARY_DIR}/generated)
  target_compile_definitions(pco_${name} PUBLIC PCO_VERSION="${PROJECT_VERSION}")
  target_compile_options(pco_${name} PRIVATE -fno-semantic-interposition)
  target_link_libraries(pco_${name} PUBLIC ${layer_USES})
endfunction()

# pco_list_descriptors(VARIABLE FOLDER [DEFINITION])
#
# Sets VARIABLE to "X(a) X(b)" for the files a.c and b.c in FOLDER, so that a new rule, attacker or
# command is one new file and no edit elsewhere. Where the folder holds other code too, only the
# files count that have a line matching DEFINITION.
function(pco_list_descriptors variable folder)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/*.c)
  foreach(file IN LISTS files)
    file(STRINGS ${file} definition LIMIT_COUNT 1 REGEX "^${ARGN}")
    if(ARGC EQUAL 2 OR definition)
      cmake_path(GET file STEM name)
      list(APPEND entries "X(${name})")
    endif()
  endforeach()
  list(JOIN entries " " text)
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

# pco_add_module(NAME FILE...)
#
# Makes the target pco_NAME_module, which is lib/pco-NAME-VERSION.so. A module holds all that links
# one optional dependency, and is loaded only when it is needed, so pco starts quickly and also
# runs where that dependency is missing. It must call nothing of the library.
function(pco_add_module name)
  add_library(pco_${name}_module MODULE ${ARGN})
  set_target_properties(pco_${name}_module PROPERTIES
    PREFIX "" OUTPUT_NAME pco-${name}-${PROJECT_VERSION} INSTALL_RPATH_USE_LINK_PATH ON)
  add_dependencies(pco pco_${name}_module)
  add_dependencies(pco_internal pco_${name}_module)
endfunction()
