#include "tests/harness/circuits.h"

#include "support/random.h"

cotree_circuit *netlist_circuit(const char *netlist)
{
    cotree_circuit *circuit;
    assert_ok(cotree_circuit_parse(netlist, strlen(netlist), "test.cir", NULL, &circuit));
    return circuit;
}

cotree_circuit *example_circuit(const char *file_name)
{
    char path[1024];
    snprintf(path, sizeof path, "%s/docs/examples/%s", SOURCE_DIR, file_name);
    cotree_circuit *circuit;
    assert_ok(cotree_circuit_read(path, NULL, &circuit));
    return circuit;
}

cotree_options options_at(double hertz)
{
    cotree_options options = COTREE_OPTIONS;
    options.analysis = hertz > 0 ? COTREE_AC : COTREE_DC;
    options.frequency = hertz;
    return options;
}

double complex probed(const cotree_solution *solution, const char *probe)
{
    cotree_complex value;
    assert_ok(cotree_solution_probe(solution, probe, &value));
    return value.re + I * value.im;
}

typedef struct {
    FILE *out;
    uint64_t state;
    unsigned features;
    int nodes, cards, coils;
} writer;

static int draw(writer *w, int low, int high)
{
    return low + random_below(&w->state, high - low + 1);
}

static void write_node(writer *w, int node)
{
    fprintf(w->out, node ? " n%d" : " 0", node);
}

static void write_two_nodes(writer *w)
{
    const int from = draw(w, 0, w->nodes - 1);
    write_node(w, from);
    write_node(w, (from + draw(w, 1, w->nodes - 1)) % w->nodes);
}

/* The name and the nodes. An element that fixes a voltage goes behind a resistor of its own. */
static void start_card(writer *w, char letter, int number)
{
    const int card = ++w->cards;
    if (!strchr("VEHL", letter) || (w->features & UNGUARDED)) {
        fprintf(w->out, "%c%d", letter, number < 0 ? card : number);
        write_two_nodes(w);
        return;
    }
    fprintf(w->out, "Rs%d m%d", card, card);
    write_node(w, draw(w, 0, w->nodes - 1));
    fprintf(w->out, " %d\n%c%d", draw(w, 101, 997), letter, number < 0 ? card : number);
    write_node(w, draw(w, 0, w->nodes - 1));
    fprintf(w->out, " m%d", card);
}

static void write_controlled(writer *w, char letter)
{
    start_card(w, letter, -1);
    if (letter == 'E' || letter == 'G')
        write_two_nodes(w);
    else
        fprintf(w->out, " V%d", draw(w, 0, 1) ? 0 : 100);
    const int exponent = letter == 'G' ? -6 : letter == 'H' ? 0 : -3;
    const int extension = w->features & WITH_EXTENSIONS ? draw(w, 0, 5) : 5;
    const int gain = draw(w, 101, 1999) * (draw(w, 0, 1) ? 1 : -1);
    if (extension == 0)
        fputs(" inf\n", w->out);
    else if (extension <= 2)
        fprintf(w->out, " %de%d order=%d\n", gain, exponent + (extension == 1 ? -4 : 4),
                extension == 1 ? 1 : -1);
    else
        fprintf(w->out, " %de%d\n", gain, exponent);
}

static void write_source(writer *w, char letter, int number)
{
    start_card(w, letter, number);
    const char *unit = letter == 'I' ? "m" : "";
    fprintf(w->out, " DC %d%s", draw(w, 1, 9), unit);
    fprintf(w->out, " AC %d%s", draw(w, 1, 9), unit);
    fprintf(w->out, " %d\n", 15 * draw(w, -11, 12));
}

static void write_element(writer *w)
{
    const char letter = "RRIVCCLLLGEFH"[draw(w, 0, 12)];
    if (letter == 'I' || letter == 'V') {
        write_source(w, letter, -1);
    } else if (strchr("CL", letter) && (w->features & WITH_REACTANCES)) {
        start_card(w, letter, letter == 'L' ? ++w->coils : -1);
        fprintf(w->out, " %d%c\n", draw(w, 31, 499), letter == 'L' ? 'm' : 'n');
    } else if (strchr("GEFH", letter) &&
               (w->features & (letter == 'G' ? WITH_VCCS : WITH_OTHER_CONTROLLED))) {
        write_controlled(w, letter);
    } else {
        start_card(w, 'R', -1);
        fprintf(w->out, " %d\n", draw(w, 211, 4999));
    }
}

static void write_couplings(writer *w)
{
    for (int a = 1; a <= w->coils; a++)
        for (int b = a + 1; b <= w->coils; b++) {
            const bool perfect = (w->features & WITH_EXTENSIONS) && draw(w, 0, 3) == 0;
            const int thousandths = perfect ? 1000 : draw(w, 100, 900) / (w->coils - 1);
            if (draw(w, 0, 3))
                fprintf(w->out, "K%d_%d L%d L%d %de-3\n", a, b, a, b,
                        draw(w, 0, 1) ? thousandths : -thousandths);
        }
}

char *random_netlist(uint64_t seed, unsigned features)
{
    char *text;
    size_t length;
    writer w = {open_memstream(&text, &length), seed, features, 0, 0, 0};
    require(w.out, "no memory stream");
    w.nodes = draw(&w, 3, 8);
    fprintf(w.out, "Random circuit, seed %lu\n", (unsigned long)seed);
    for (int node = 1; node < w.nodes; node++)
        if (!(features & UNGUARDED) || node == 1 || draw(&w, 0, 1)) {
            fprintf(w.out, "Rt%d", node);
            write_node(&w, node);
            write_node(&w, draw(&w, 0, node - 1));
            fprintf(w.out, " %d\n", draw(&w, 211, 4999));
        }
    write_source(&w, 'V', 0);
    write_source(&w, 'V', 100);
    for (int left = draw(&w, w.nodes, 2 * w.nodes); left > 0; left--)
        write_element(&w);
    if (features & WITH_COUPLINGS)
        write_couplings(&w);
    fputs(".end\n", w.out);
    fclose(w.out);
    return text;
}
