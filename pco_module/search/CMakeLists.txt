pco_add_layer(search USES engines jobs study)
