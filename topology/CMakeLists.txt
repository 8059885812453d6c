cotree_layer(topology cotree_circuit PkgConfig::igraph external::flint external::gmp)
