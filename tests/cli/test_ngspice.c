/* Another simulator's answers, which would show a sign error that all formulations share. */
#include "tests/harness/circuits.h"
#include "tests/harness/shell.h"

/* Holds each "name = re[,im]" that ngspice printed against a solution. Returns how many. */
static int assert_same(const char *printed, const cotree_solution *solution)
{
    int count = 0;
    for (const char *line = printed; line; line = strchr(line + 1, '\n')) {
        char name[64], probe[80];
        int used = 0;
        if (sscanf(line, " %63[a-z0-9#] = %n", name, &used) != 1 || !used ||
            !strcmp(name, "frequency"))
            continue;
        char *end, *branch = strstr(name, "#branch");
        double complex want = strtod(line + used, &end);
        want += *end == ',' ? I * strtod(end + 1, NULL) : 0;
        if (branch)
            *branch = '\0';
        sprintf(probe, "%c(%s)", branch ? 'i' : 'v', name);
        assert_near(probed(solution, probe), want, 1e-9 * (cabs(want) + (branch ? 1e-3 : 1)));
        count++;
    }
    return count;
}

TEST(random_circuits_with_every_element_match_ngspice)
{
    static const char *const formulations[] = {"kirchhoff", "mna", "hybrid"};
    for (uint64_t seed = 0; seed < 120; seed++) {
        const bool at_dc = seed % 3 == 0;
        char *netlist = random_netlist(seed, WITH_EVERYTHING);
        scratch_write("random.cir", netlist);
        const shell_result spice = shell("sed -i 's/^\\.end$/.control\\nset numdgt=15\\n%s\\nprint "
                                         "all\\n.endc\\n.end/' random.cir\n"
                                         "ngspice -n -b random.cir",
                                         at_dc ? "op" : "ac lin 1 1k 1k");
        cotree_circuit *circuit = netlist_circuit(netlist);
        for (int k = 0; k < COUNT(formulations); k++) {
            cotree_options options = options_at(at_dc ? 0 : 1000);
            options.formulation = formulations[k];
            cotree_solution *solution;
            assert_ok(cotree_solve(circuit, &options, &solution));
            require(assert_same(spice.out, solution) > cotree_circuit_describe(circuit)->nodes,
                    "%s%s%s", netlist, spice.out, spice.err);
            cotree_solution_free(solution);
        }
        cotree_circuit_free(circuit);
        free(netlist);
    }
}

TEST(ngspice_loads_our_rawfile_and_finds_its_own_sweep_in_it)
{
    scratch_write("load.cir", "load\n.control\nsource resonator.cir\nrun\nload ours.raw\n"
                              "let apart = vecmax(mag(v(out) - ac1.out) + mag(i(V1) - ac1.i(V1)))\n"
                              "print apart length(frequency)\n.endc\n.end\n");
    const shell_result result =
        shell("cp $EXAMPLES/resonator.cir .\n"
              "cotree sweep resonator.cir --probe 'v(out)' --probe 'i(V1)' -o ours.raw\n"
              "ngspice -n -b load.cir");
    assert_contains(result.out, "length(frequency) = 5.0");
    const char *apart = strstr(result.out, "apart = ");
    require(apart, "%s%s", result.out, result.err);
    assert_near(strtod(apart + strlen("apart = "), NULL), 0, 1e-13);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_circuits_with_every_element_match_ngspice),
        cmocka_unit_test(ngspice_loads_our_rawfile_and_finds_its_own_sweep_in_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
