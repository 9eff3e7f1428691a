pco_add_layer(base)
target_link_libraries(pco_base PUBLIC pco_dependencies)
