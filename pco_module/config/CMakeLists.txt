pco_add_layer(config USES formats measures OPTIMIZE 1)

pco_list_descriptors(PCO_RULES ${CMAKE_CURRENT_SOURCE_DIR}/../rules)
pco_list_descriptors(PCO_ATTACKERS ${CMAKE_CURRENT_SOURCE_DIR}/../attackers)
configure_file(built_ins.h.in generated/config/built_ins.h @ONLY)

# A plug-in given as C source finds the headers near the library, as in an installation.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/pco_module/include/pco ${PROJECT_BINARY_DIR}/include/pco
     SYMBOLIC)
