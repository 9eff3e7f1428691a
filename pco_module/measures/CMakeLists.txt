pco_add_layer(measures USES node base)

pco_list_descriptors(PCO_MEASURES ${CMAKE_CURRENT_SOURCE_DIR} "const pco_measurer measure_")
configure_file(built_ins.h.in generated/measures/built_ins.h @ONLY)
