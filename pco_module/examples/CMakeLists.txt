# Each example is built against the shared library and the public headers alone, as a user's is.
# plugins/ is a project of its own, so that it also builds outside the checkout.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)

function(pco_add_examples pattern)
  file(GLOB programs CONFIGURE_DEPENDS ${pattern})
  foreach(program IN LISTS programs)
    cmake_path(GET program STEM name)
    add_executable(example_${name} ${program})
    target_link_libraries(example_${name} PRIVATE pco::pco m ${ARGN})
    set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
  endforeach()
endfunction()

pco_add_examples(*.c)
if(TARGET pco_simgrid_library)
  pco_add_examples(simgrid/*.c pco_simgrid_library)
endif()
