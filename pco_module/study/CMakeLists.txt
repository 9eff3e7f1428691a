pco_add_layer(study USES engines jobs)
