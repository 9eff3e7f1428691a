pco_add_layer(attackers)
