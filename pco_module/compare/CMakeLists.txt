pco_add_layer(compare USES study search)
