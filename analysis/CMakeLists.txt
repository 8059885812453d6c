cotree_layer(analysis cotree_formulations cotree_solvers external::cxsparse external::arb external::flint external::gmp)
