/* What the report says. These tests pass with or without gnuplot and Graphviz. */
#include "tests/harness/shell.h"

static const char *report_on(int code, const char *netlist, const char *options)
{
    scratch_write("c.cir", netlist);
    return shell_expect(code, "cotree report c.cir %s", options).out;
}

static const char divider[] = "divider\nV1 in 0 DC 12 AC 1\nR1 in out 3k\nR2 out 0 1k\n";

TEST(a_divider_has_every_section)
{
    const char *page = report_on(0, divider, "--from 1 --to 1k");
    assert_contains(page, "<h1>divider</h1>");
    assert_contains(page, "The circuit has a unique solution.");
    assert_contains(page, "<td>out<td class=r>3 V");
    assert_contains(page, "<td>R1<td>in<td>out<td class=r>9 V<td class=r>3 mA<td class=r>27 mW");
    assert_contains(page, "consume 36 mW; the sources generate 36 mW");
    assert_contains(page, "<dd>agree");
    assert_contains(page, "<h3>mna<small>3 unknowns");
    assert_contains(page, "31 points from 1 Hz to 1 kHz");
}

TEST(the_page_needs_no_other_file)
{
    const char *page = report_on(0, divider, "--from 1 --to 1k");
    for (const char *at = page; (at = strstr(at, " src=")); at++)
        assert_memory_equal(at, " src=\"data:", 11);
    assert_null(strstr(page, "<script"));
    assert_null(strstr(page, "<link"));
}

TEST(a_singular_circuit_keeps_its_diagnosis_matrices_and_sizes)
{
    const char *page = report_on(1, "clash\nV1 a 0 1\nV2 a 0 2\nR1 a 0 1k\n", "");
    assert_contains(page, "The circuit has no unique solution.");
    assert_contains(page, "<h3>e-loop");
    assert_contains(page, "<h3>mna<small>3 unknowns");
    assert_contains(page, "only the sizes are compared");
    assert_contains(page, "</html>");
    shell_expect(0, "cotree report c.cir -o c.html; test -s c.html");
}

TEST(a_coded_graph_has_matrices_and_sizes)
{
    const char *page = shell_expect(0, "cotree report \"$EXAMPLES/eleven-branches.mdgc\"").out;
    assert_contains(page, "<h3>D<small>");
    assert_contains(page, "<td>kirchhoff<td class=r>11");
    assert_contains(page, "nothing to solve");
}

TEST(a_diode_is_not_said_to_be_solved)
{
    scratch_write("d.cir", "clamp\nV1 a 0 1\nR1 a b 1k\nD1 b 0 plain\n.model plain D\n");
    const shell_result run = shell_expect(0, "cotree report d.cir");
    assert_contains(run.out, "The structure allows a unique solution.");
    assert_contains(run.err, "the report has no solution");
}

TEST(a_large_circuit_gives_a_small_page)
{
    const char *page = shell_expect(0, "cotree generate grid --size 80 | cotree report -").out;
    assert_contains(page, "only the quickest formulations");
    assert_contains(page, "the largest currents");
    assert_true(strlen(page) < 400000);
}

TEST(missing_programs_are_named)
{
    scratch_write("c.cir", divider);
    const shell_result run =
        shell_expect(0, "c=$(command -v cotree); PATH=/nowhere \"$c\" report c.cir");
    assert_contains(run.out, "<code>graphviz</code>");
    assert_contains(run.out, "<code>gnuplot-nox</code>");
    assert_contains(run.err, "graphviz");
    assert_contains(run.out, "<td>out<td class=r>3 V");
}

TEST(a_bad_option_gives_no_page)
{
    static const char *const options[] = {"--formulation nonsense", "--tree R9",
                                          "--from 1 --to 9 --probe 'v(nowhere)'"};
    for (int k = 0; k < COUNT(options); k++)
        assert_string_equal(report_on(2, divider, options[k]), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_divider_has_every_section),
        cmocka_unit_test(the_page_needs_no_other_file),
        cmocka_unit_test(a_singular_circuit_keeps_its_diagnosis_matrices_and_sizes),
        cmocka_unit_test(a_coded_graph_has_matrices_and_sizes),
        cmocka_unit_test(a_diode_is_not_said_to_be_solved),
        cmocka_unit_test(a_large_circuit_gives_a_small_page),
        cmocka_unit_test(missing_programs_are_named),
        cmocka_unit_test(a_bad_option_gives_no_page)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
