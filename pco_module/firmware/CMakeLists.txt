file(GLOB sources CONFIGURE_DEPENDS *.c)

# The library carries the sources that firmware is made of, so that it needs no checkout.
set(module ${PROJECT_SOURCE_DIR}/pco_module)
file(GLOB_RECURSE carried CONFIGURE_DEPENDS RELATIVE ${module}
  ${module}/node/*.[ch] ${module}/rules/*.[ch] ${module}/firmware/target/[a-zA-Z]*)
foreach(header api ticks attribute record rule attacker trace result measure plugin)
  list(APPEND carried include/pco/${header}.h)
endforeach()
set(table ${CMAKE_CURRENT_BINARY_DIR}/generated/firmware/carried.c)
list(TRANSFORM carried PREPEND ${module}/ OUTPUT_VARIABLE carried_paths)
add_custom_command(OUTPUT ${table} VERBATIM
  COMMAND ${CMAKE_COMMAND} "-Dnames=${carried}" -Dfolder=${module} -Doutput=${table}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/Carry.cmake
  DEPENDS ${carried_paths} Carry.cmake)

pco_add_layer(firmware USES present SOURCES ${sources} ${table})
