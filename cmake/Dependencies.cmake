find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

pkg_check_modules(PCO_GLIB REQUIRED IMPORTED_TARGET glib-2.0>=2.72 gio-2.0)
set_property(TARGET PkgConfig::PCO_GLIB APPEND PROPERTY INTERFACE_COMPILE_DEFINITIONS
  GLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_72 GLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_72)
pkg_check_modules(PCO_JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(PCO_LIBRARIES REQUIRED IMPORTED_TARGET libxml-2.0 sqlite3)
pkg_check_modules(PCO_RSVG IMPORTED_TARGET librsvg-2.0>=2.52 cairo-pdf)

add_library(pco_dependencies INTERFACE)
target_link_libraries(pco_dependencies INTERFACE
  PkgConfig::PCO_GLIB PkgConfig::PCO_JANSSON PkgConfig::PCO_LIBRARIES
  Threads::Threads ${CMAKE_DL_LIBS} m)
