pco_add_layer(node)
