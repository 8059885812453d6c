/* Part of <cotree.h>. */
#ifndef COTREE_PORTS_H
#define COTREE_PORTS_H

#endif
