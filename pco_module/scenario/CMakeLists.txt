pco_add_layer(scenario USES node measures config)
