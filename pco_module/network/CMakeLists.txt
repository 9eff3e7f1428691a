pco_add_layer(network USES base)
