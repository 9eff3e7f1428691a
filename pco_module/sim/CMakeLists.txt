pco_add_layer(sim USES scenario)
