add_library(pco_python MODULE reactions.c)
target_include_directories(pco_python PRIVATE ${PROJECT_SOURCE_DIR}/pco_module/include)
set_target_properties(pco_python PROPERTIES PREFIX "" OUTPUT_NAME pco-python)
