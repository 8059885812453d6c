/* Part of <cotree.h>. */
#ifndef COTREE_EXACT_H
#define COTREE_EXACT_H

#endif
