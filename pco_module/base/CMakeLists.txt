pco_add_layer(base OPTIMIZE 2)
target_link_libraries(pco_base PUBLIC pco_dependencies)
