#include "analysis/exact/published.h"

#include "support/memory.h"

cotree_status publish_ratio(const symbolic_ratio *r, published_ratio *store, cotree_ratio *shown)
{
    const slong symbols = fmpz_mpoly_ctx_nvars(r->ring) - 1;
    const slong above = r->numerator->length, below = r->denominator->length;
    TRY_NEW(store->terms, above + below);
    TRY_NEW(store->exponents, (above + below) * symbols);
    for (slong k = 0; k < above + below; k++) {
        const fmpz_mpoly_struct *f = k < above ? r->numerator : r->denominator;
        const slong own = k < above ? k : k - above;
        ulong exponents[MOST_SYMBOLS + 1];
        fmpz_mpoly_get_term_exp_ui(exponents, f, own, r->ring);
        uint8_t *kept = store->exponents + k * symbols;
        for (slong symbol = 0; symbol < symbols; symbol++)
            kept[symbol] = (uint8_t)exponents[symbol + 1];
        store->terms[k] = (cotree_term){NULL, (int32_t)exponents[0], kept};
        TRY(texts_add_integer(&store->coefficients, f->coeffs + own, &store->terms[k].coefficient));
    }
    *shown = (cotree_ratio){{(int32_t)above, store->terms}, {(int32_t)below, store->terms + above}};
    return COTREE_OK;
}

void published_ratio_free(published_ratio *store)
{
    free(store->terms);
    free(store->exponents);
    texts_free(&store->coefficients);
}
