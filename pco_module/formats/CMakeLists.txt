pco_add_layer(formats USES network)
