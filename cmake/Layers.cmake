# Starting the compiler and reading headers is most of the work for a file. So the files of a folder
# are compiled as one, but for descriptors, which use the same names. A strict build takes each file
# alone, so that a missing include shows.
function(pco_compile_together target)
  if(PCO_STRICT)
    return()
  endif()
  # The program links only the stateless files of base/. From one object it would get its own copy of
  # the library's state.
  if(target STREQUAL pco_base)
    target_precompile_headers(pco_base PRIVATE
      <glib.h> <inttypes.h> <math.h> <stdio.h> <stdlib.h> <string.h> <unistd.h>)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    if(EXISTS ${source})
      file(STRINGS ${source} descriptor
           REGEX "^const [a-z_]+ (rule|attacker|measure|format|generator|command)_[a-z0-9_]+ =")
      if(NOT descriptor)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
      endif()
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_compile_options(${target} PRIVATE -Wno-shadow)
  if(TARGET pco_base)
    target_precompile_headers(${target} REUSE_FROM pco_base)
  endif()
endfunction()

# The first command after a clone waits for the build, so code that no run passes through is
# optimized less.
function(pco_optimize target level)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O${level}>)
endfunction()

# pco_add_layer(NAME [USES LAYER...] [SOURCES FILE...] [OPTIMIZE LEVEL]), in the layer's folder.
#
# Makes the object library pco_NAME from SOURCES, or from every C file in the folder. Its include
# path holds a link to its own folder and to each one that it uses, so no other header is found.
# A layer can use only those added before it.
function(pco_add_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "OPTIMIZE" "USES;SOURCES")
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
  if(layer_OPTIMIZE)
    pco_optimize(pco_${name} ${layer_OPTIMIZE})
  endif()
  pco_compile_together(pco_${name})
endfunction()
