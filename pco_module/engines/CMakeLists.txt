pco_add_layer(engines USES sim)
