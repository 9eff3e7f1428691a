pco_add_layer(config USES formats measures)

pco_list_descriptors(PCO_RULES ${CMAKE_CURRENT_SOURCE_DIR}/../rules)
pco_list_descriptors(PCO_ATTACKERS ${CMAKE_CURRENT_SOURCE_DIR}/../attackers)
configure_file(built_ins.h.in generated/config/built_ins.h @ONLY)
