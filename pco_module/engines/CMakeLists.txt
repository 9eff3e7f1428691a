file(GLOB sources CONFIGURE_DEPENDS *.c native/*.c simgrid/*.c)
pco_add_layer(engines USES sim SOURCES ${sources})

if(TARGET pco_simgrid_library)
  add_subdirectory(simgrid/module)
endif()
