pco_add_layer(paper USES engines study)
