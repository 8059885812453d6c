cotree_layer(analysis cotree_formulations cotree_solvers external::arb external::flint external::gmp)
