add_executable(pco_peer pco_peer.c)
target_link_libraries(pco_peer PRIVATE pco)
set_target_properties(pco_peer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_executable(read_network read_network.c)
target_link_libraries(read_network PRIVATE pco_internal)
set_target_properties(read_network PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
