/* Part of <cotree.h>. */
#ifndef COTREE_CHECK_H
#define COTREE_CHECK_H

#endif
