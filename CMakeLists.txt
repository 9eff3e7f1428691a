cmake_minimum_required(VERSION 3.22)
project(pco VERSION 2.0.0 LANGUAGES C
        DESCRIPTION "Simulator of pulse-coupled oscillators under attack")

option(PCO_TESTS "Build the tests and the examples" ${PROJECT_IS_TOP_LEVEL})
option(PCO_STRICT "Treat compiler warnings as errors" OFF)
option(PCO_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/SimGrid.cmake)
include(cmake/Layers.cmake)

add_subdirectory(pco_module)
include(cmake/Install.cmake)

if(PCO_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
