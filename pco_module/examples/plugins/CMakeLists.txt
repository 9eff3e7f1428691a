cmake_minimum_required(VERSION 3.22)
project(pco_plugins LANGUAGES C)

if(NOT TARGET pco::pco)
  find_package(pco 2.0 REQUIRED)
endif()

foreach(plugin budget echo largest_jump)
  add_library(${plugin} MODULE ${plugin}.c)
  target_link_libraries(${plugin} PRIVATE pco::pco)
  set_target_properties(${plugin} PROPERTIES PREFIX "")
endforeach()
