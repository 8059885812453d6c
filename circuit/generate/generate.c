#include <inttypes.h>
#include <string.h>

#include "circuit/generate/families.h"

enum {
    WIDEST_SPREAD = 100
};

#define MOST_PARTS 1e15 /* of size^dimension; element numbers then fit 64 bits with ease */

#define AT_DC ".op\n"
#define SWEEP(range) ".ac dec 50 " range "\n.print ac vdb(out) vp(out)\n"

typedef struct {
    cotree_method about;
    family_writer *write;
    int dimension; /* the number of elements grows as this power of the size */
    const char *analysis;
} family_entry;

static const family_entry families[] = {
    {{"ladder", "N sections of a series and a shunt resistor"}, generate_ladder, 1, AT_DC},
    {{"rlc-ladder", "a lossy line of N RLC sections"}, generate_rlc_ladder, 1, SWEEP("10k 100meg")},
    {{"grid", "N x N nodes joined by resistors"}, generate_grid, 2, AT_DC},
    {{"rlc-grid", "N x N nodes: R across, L down, C to ground"},
     generate_rlc_grid,
     2,
     SWEEP("10k 100meg")},
    {{"grid3d", "N x N x N nodes joined by resistors"}, generate_grid3d, 3, AT_DC},
    {{"power-grid", "N x N loads on two metal layers, with vias and supply pads"},
     generate_power_grid,
     2,
     AT_DC},
    {{"tree", "a binary tree of N nodes with loaded leaves"}, generate_tree, 1, AT_DC},
    {{"complete", "a resistor between each pair of N nodes"}, generate_complete, 2, AT_DC},
    {{"clusters", "N complete graphs joined by long paths"}, generate_clusters, 1, AT_DC},
    {{"bus", "N lines with mutual inductance and capacitance"}, generate_bus, 1, SWEEP("1meg 10g")},
    {{"filters", "a chain of N Sallen-Key low-pass stages"}, generate_filters, 1, SWEEP("10 100k")},
    {{"random", "a random network on N nodes with every kind of element"},
     generate_random,
     1,
     SWEEP("1k 100k")},
};

enum {
    FAMILY_COUNT = sizeof families / sizeof families[0]
};

const cotree_method *cotree_family(int32_t index)
{
    return index >= 0 && index < FAMILY_COUNT ? &families[index].about : NULL;
}

static cotree_status find_family(const char *name, const family_entry **family)
{
    for (*family = families; name && *family < families + FAMILY_COUNT; ++*family)
        if (strcmp((*family)->about.name, name) == 0)
            return COTREE_OK;
    error_set("unknown family '%s'; the families are", name ? name : "");
    for (int32_t k = 0; k < FAMILY_COUNT; k++)
        error_set("%s%s %s", cotree_last_error(), k ? "," : "", families[k].about.name);
    return COTREE_BAD_INPUT;
}

static cotree_status check_request(const family_entry *family, int32_t size, double spread)
{
    if (size < 1)
        return FAIL(COTREE_BAD_INPUT, "the size must be 1 or more");
    if (!(spread >= 0 && spread <= WIDEST_SPREAD))
        return FAIL(COTREE_BAD_INPUT, "the spread must be 0 to %d decades", WIDEST_SPREAD);
    double parts = 1;
    for (int k = 0; k < family->dimension; k++)
        parts *= size;
    if (parts > MOST_PARTS)
        return FAIL(COTREE_TOO_LARGE, "too large: %s of size %d has over 1e15 elements",
                    family->about.name, size);
    return COTREE_OK;
}

cotree_status cotree_generate(const char *family, int32_t size, uint64_t seed, double spread,
                              cotree_writer *writer, void *context)
{
    const family_entry *chosen;
    TRY(find_family(family, &chosen));
    TRY(check_request(chosen, size, spread));
    if (!writer)
        return FAIL(COTREE_BAD_INPUT, "there is no writer");
    netlist n = {.writer = writer,
                 .context = context,
                 .random = seed,
                 .spread_steps = (int32_t)(spread * DECADE)};
    char decades[COTREE_NUMBER_SIZE];
    netlist_print(&n, "* cotree generate %s --size %d --seed %" PRIu64 " --spread %s\n", family,
                  size, seed, cotree_number_write(spread, decades));
    chosen->write(&n, size);
    netlist_print(&n, "%s.end\n", chosen->analysis);
    netlist_flush(&n);
    return n.failed ? FAIL(COTREE_WRITE_FAILED, "the netlist could not be written") : COTREE_OK;
}
