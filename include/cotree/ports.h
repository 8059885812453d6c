/* Part of <cotree.h>: a circuit as seen from one port or two. */
#ifndef COTREE_PORTS_H
#define COTREE_PORTS_H

typedef struct cotree_ports cotree_ports;

/* U = v(plus) - v(minus), and I flows into the circuit at `plus` and out of it at `minus`. */
typedef struct {
    const char *plus, *minus;
} cotree_port;

/* `count` is 1 or 2, and `z0` is the reference resistance of the S parameters (0: 50 Ω). The route
 * is always the automatic one. SINGULAR if no set of parameters exists. */
cotree_status cotree_ports_new(const cotree_circuit *circuit, const cotree_options *options,
                               const cotree_port *list, int32_t count, double z0,
                               cotree_ports **ports);
void cotree_ports_free(cotree_ports *ports);

typedef struct {
    cotree_complex value;
    double error; /* an estimate, in the value's unit */
} cotree_estimate;

typedef enum {
    COTREE_PARAMETERS_Z,    /* [U1, U2] = Z·[I1, I2] */
    COTREE_PARAMETERS_Y,    /* [I1, I2] = Y·[U1, U2] */
    COTREE_PARAMETERS_H,    /* [U1, I2] = H·[I1, U2] */
    COTREE_PARAMETERS_G,    /* [I1, U2] = G·[U1, I2] */
    COTREE_PARAMETERS_ABCD, /* [U1, I1] = ABCD·[U2, -I2] */
    COTREE_PARAMETERS_S     /* U - z0·I = S·(U + z0·I) */
} cotree_parameter_set;

/* With the circuit's independent sources set to zero. */
typedef struct {
    const char *name; /* "z", "y", "h", "g", "abcd" or "s" */
    /* OK; SINGULAR if the set does not exist; FAILED if it is too near that for any digit to hold.
     */
    cotree_status status;
    const char *reason;          /* unless OK */
    cotree_estimate entry[2][2]; /* by row and column */
} cotree_parameters;

/* NULL for H, G and ABCD of a single port. */
const cotree_parameters *cotree_ports_parameters(const cotree_ports *ports,
                                                 cotree_parameter_set set);

typedef struct {
    double frequency, z0;
    int32_t count;
    cotree_port port[2]; /* in the circuit's spelling */
    /* Of a single port: Thevenin's U = open_voltage + Z·I, and Norton's I = Y·U - short_current.
     * Each is NaN where its Z or Y is not OK. */
    cotree_estimate open_voltage, short_current;
} cotree_ports_facts;

const cotree_ports_facts *cotree_ports_describe(const cotree_ports *ports);

#endif
