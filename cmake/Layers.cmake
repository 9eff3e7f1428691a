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
