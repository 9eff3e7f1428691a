pco_add_layer(formats USES network)

pco_list_descriptors(PCO_NETWORK_FORMATS ${CMAKE_CURRENT_SOURCE_DIR}/networks)
configure_file(format_list.h.in generated/formats/format_list.h @ONLY)
