/* Part of <cotree.h>. */
#ifndef COTREE_GENERATE_H
#define COTREE_GENERATE_H

#endif
