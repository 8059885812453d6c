/* Part of <cotree.h>. */
#ifndef COTREE_WRITE_H
#define COTREE_WRITE_H

#endif
