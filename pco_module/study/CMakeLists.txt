pco_add_layer(study USES engines jobs)

# A store records the code that decides its results, so that it never mixes those of two builds.
set(deciding include node rules attackers base measures network formats config scenario sim engines)
list(TRANSFORM deciding REPLACE ".+" "${PROJECT_SOURCE_DIR}/pco_module/\\0/*.[ch]")
file(GLOB_RECURSE deciding CONFIGURE_DEPENDS ${deciding})
list(APPEND deciding ${CMAKE_CURRENT_SOURCE_DIR}/series.c)
set(header ${CMAKE_CURRENT_BINARY_DIR}/generated/code_digest.h)
add_custom_command(OUTPUT ${header} DEPENDS ${deciding} code_digest.cmake VERBATIM
  COMMAND ${CMAKE_COMMAND} "-DSOURCES=${deciding}" -DOUTPUT=${header}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/code_digest.cmake)
target_sources(pco_study PRIVATE ${header})
