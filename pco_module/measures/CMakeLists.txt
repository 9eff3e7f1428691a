pco_add_layer(measures USES base)
