#include "tests/harness/shell.h"

TEST(included_files_are_found_as_another_system_named_them)
{
    shell_expect(0, "mkdir -p 'deck/My Parts'");
    scratch_write("deck/My Parts/Load.inc", "R1 a 0 {r}\n.lib ../corners.lib SLOW\n.end\n");
    scratch_write("deck/corners.lib",
                  ".lib fast\n.param r=1\n.endl\n.lib slow\n.param r=7\n.endl\n");
    scratch_write("deck/whole.lib", ".param i=3\nR9 a 0 1\n");
    scratch_write("deck/top.cir", "t\n.INCLUDE \"my parts\\LOAD.INC\"\n.lib C:\\lib\\whole.lib\n"
                                  ".lib absent.lib\n.lib unused\nR8 a 0 1\n.endl\nI1 0 a {i}\n");
    const shell_result result = shell_expect(0, "cotree convert deck/top.cir");
    assert_contains(result.out, "\nR1 a 0 7\nI1 0 a DC 3\n.end\n");
    assert_contains(result.err, "deck/top.cir:4: warning: the library absent.lib was not found");
    assert_contains(result.err, "deck/whole.lib:2: warning: .lib takes only definitions");
}

TEST(included_files_neither_cycle_nor_explode)
{
    scratch_write("a.cir", "* a\nR1 a 0 1\n.include b.inc\n");
    scratch_write("b.inc", "\n.include ./B.INC\n");
    assert_contains(shell_expect(2, "cotree convert a.cir").err,
                    "b.inc:2: ./b.inc includes itself");
    shell_expect(0, "for k in $(seq 40); do printf '*\\n.inc f%%d\\n.inc f%%d\\n' $((k+1)) "
                    "$((k+1)) >f$k; done; "
                    "echo >f41");
    assert_contains(shell_expect(4, "cotree convert f1").err, "included more than");
}

TEST(the_coded_graph_of_a_netlist_reads_back)
{
    scratch_write("c.cir",
                  "t\nV1 a 0 1\nL1 a b 1\nL2 b 0 1\nG1 b 0 a 0 1\nK1 L1 L2 0.2\nK2 L1 L2 0.2\n");
    shell_expect(0, "cotree convert c.cir -o c.mdgc");
    static const char matrix[] =
        " 1  2  3  4  5\n 1  9  9 12 11\n 1  1  2  2  1\n 3  2  3  3  3\n 0  3  2  5  4\n";
    assert_contains(shell_expect(0, "cat c.mdgc").out, matrix);
    assert_contains(shell_expect(0, "cotree convert c.mdgc").out, matrix);
    assert_contains(shell_expect(2, "cotree convert c.mdgc -o c2.cir").err, "no values");
}

TEST(couplings_are_replaced_on_request)
{
    scratch_write("k.cir", "t\nI1 0 a AC 1\nL1 a 0 1\nL2 b 0 4\nK1 L1 L2 {k}\n.param k=0.5\n");
    assert_contains(shell_expect(0, "cotree convert k.cir --coupling series").out,
                    "\nH.L1#L2 L1#L2 0 V.L2#ammeter 1 order=1\n");
    assert_contains(shell_expect(0, "cotree convert k.cir --coupling parallel").out,
                    "\nL2 b 0 3\n");
    assert_contains(shell_expect(2, "cotree convert k.cir --coupling parallel --param k=1").err,
                    "singular");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(included_files_are_found_as_another_system_named_them),
        cmocka_unit_test(included_files_neither_cycle_nor_explode),
        cmocka_unit_test(the_coded_graph_of_a_netlist_reads_back),
        cmocka_unit_test(couplings_are_replaced_on_request),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
