/* Port parameters as text and as JSON. */
#ifndef CLI_RENDER_PORTS_H
#define CLI_RENDER_PORTS_H

#include <cotree.h>
#include <stdio.h>

void print_ports(FILE *out, const cotree_circuit *circuit, const cotree_ports *ports);
void write_ports_json(FILE *out, const cotree_circuit *circuit, const cotree_ports *ports);

#endif
