pco_add_layer(jobs USES base)
