pco_add_layer(rules USES node)
