file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/pdf_module\\.c$")
pco_add_layer(present USES compare paper search SOURCES ${sources})

if(TARGET PkgConfig::PCO_RSVG)
  pco_add_module(pdf plot/pdf_module.c)
  target_include_directories(pco_pdf_module
    PRIVATE $<TARGET_PROPERTY:pco_present,INTERFACE_INCLUDE_DIRECTORIES>)
  target_link_libraries(pco_pdf_module PRIVATE PkgConfig::PCO_RSVG)
endif()

# Embeds each file of assets/ in the library as a C string: page.css becomes ASSET_PAGE_CSS.
# Editing one makes CMake run again.
file(GLOB assets CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/assets/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${assets})

set(definitions "#include \"present/page.h\"\n")
foreach(asset IN LISTS assets)
  cmake_path(GET asset FILENAME name)
  string(MAKE_C_IDENTIFIER ${name} name)
  string(TOUPPER ${name} name)
  file(READ ${asset} bytes HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
  string(APPEND definitions "const char ASSET_${name}[] = {${bytes}0};\n")
endforeach()

file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/generated/present/assets.c CONTENT "@definitions@" @ONLY)
target_sources(pco_present PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated/present/assets.c)
