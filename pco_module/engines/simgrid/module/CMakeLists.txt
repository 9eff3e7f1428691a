enable_language(CXX)
pco_add_module(simgrid calls.c catch.cpp)
target_include_directories(pco_simgrid_module
  PRIVATE $<TARGET_PROPERTY:pco_base,INTERFACE_INCLUDE_DIRECTORIES>)
# No sanitizer, as the C++ compiler's may not be the C compiler's.
target_compile_options(pco_simgrid_module PRIVATE -fexceptions -fno-sanitize=all)
target_link_options(pco_simgrid_module PRIVATE -fno-sanitize=all)
target_link_libraries(pco_simgrid_module PRIVATE pco_simgrid_library m)
set_target_properties(pco_simgrid_module PROPERTIES CXX_VISIBILITY_PRESET hidden)

if(PCO_SANITIZE)
  # AddressSanitizer looks for C++'s exception functions only when the program starts.
  target_link_options(pco PUBLIC LINKER:--push-state,--no-as-needed,-lstdc++,--pop-state)
  target_link_options(pco_internal
    INTERFACE LINKER:--push-state,--no-as-needed,-lstdc++,--pop-state)
endif()
