add_executable(pco_peer pco_peer.c)
target_link_libraries(pco_peer PRIVATE pco)
set_target_properties(pco_peer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
