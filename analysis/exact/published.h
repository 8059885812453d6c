/* A ratio of FLINT's polynomials as the public header shows it. */
#ifndef ANALYSIS_EXACT_PUBLISHED_H
#define ANALYSIS_EXACT_PUBLISHED_H

#include "analysis/exact/symbolic.h"

typedef struct {
    cotree_term *terms;
    uint8_t *exponents;
    text_list coefficients;
} published_ratio;

/* `shown` borrows from `store`, which starts as zero and is freed whatever the status. */
cotree_status publish_ratio(const symbolic_ratio *r, published_ratio *store, cotree_ratio *shown);
void published_ratio_free(published_ratio *store);

#endif
