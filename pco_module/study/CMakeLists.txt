pco_add_layer(study USES scenario)
