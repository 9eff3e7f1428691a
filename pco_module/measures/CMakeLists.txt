pco_add_layer(measures USES node base OPTIMIZE 2)

# A file NAME.c that defines `measure_NAME` is a built-in measure, with no edit elsewhere.
file(GLOB files CONFIGURE_DEPENDS *.c)
foreach(file IN LISTS files)
  file(STRINGS ${file} definition REGEX "^const pco_measurer measure_")
  if(definition)
    cmake_path(GET file STEM name)
    string(APPEND PCO_MEASURES " X(${name})")
  endif()
endforeach()
configure_file(built_ins.h.in generated/measures/built_ins.h @ONLY)
