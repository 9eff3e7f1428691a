pco_add_layer(network USES base)

pco_list_descriptors(PCO_GENERATORS ${CMAKE_CURRENT_SOURCE_DIR}/generators)
configure_file(generator_list.h.in generated/network/generator_list.h @ONLY)
