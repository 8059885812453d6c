cotree_layer(circuit cotree_support)
