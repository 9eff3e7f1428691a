pkg_check_modules(PCO_CHECK REQUIRED IMPORTED_TARGET check)
# Debian's own Python comes first: it is the one that sees Debian's python3-* packages.
find_program(PCO_PYTHON python3 HINTS /usr/bin REQUIRED)

# Each folder with a CMakeLists.txt adds its own tests.
file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite IN LISTS suites)
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
