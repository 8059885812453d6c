/* `topology` and `equations` as Matrix Market, CSV and symbols. */
#include <cholmod.h>
#include <cs.h>

#include "tests/harness/shell.h"

#define LOW_PASS "$EXAMPLES/low-pass.cir"

static FILE *stream_of(const char *text)
{
    FILE *in = fmemopen((void *)text, strlen(text), "r");
    require(in, "no stream");
    return in;
}

/* CHOLMOD reads both files, and CXSparse solves. Returns unknown `wanted`. */
static double complex solve_files(int wanted)
{
    cholmod_common common;
    cholmod_start(&common);
    FILE *in = stream_of(shell_expect(0, "cat A.mtx").out);
    cholmod_sparse *a = cholmod_read_sparse(in, &common);
    fclose(in);
    in = stream_of(shell_expect(0, "cat b.mtx").out);
    cholmod_dense *b = cholmod_read_dense(in, &common);
    fclose(in);
    require(a && b && a->nrow == b->nrow, "CHOLMOD cannot read the files");
    cholmod_sparse_xtype(CHOLMOD_COMPLEX, a, &common);
    cholmod_dense_xtype(CHOLMOD_COMPLEX, b, &common);
    const cs_ci matrix = {(int)a->nzmax, (int)a->nrow, (int)a->ncol, a->p, a->i, a->x, -1};
    require(cs_ci_lusol(1, &matrix, b->x, 1), "the matrix is singular");
    const double complex x = ((double complex *)b->x)[wanted];
    cholmod_free_sparse(&a, &common);
    cholmod_free_dense(&b, &common);
    cholmod_finish(&common);
    return x;
}

static double complex solve_for(const char *unknown, const char *options)
{
    shell_expect(0, "cotree equations " LOW_PASS " %s -o A.mtx --rhs b.mtx", options);
    const char *line = shell_expect(0, "grep '^%% column .*: %s' A.mtx", unknown).out;
    return solve_files((int)strtol(line + strlen("% column "), NULL, 10) - 1);
}

TEST(matrix_market_reads_back_to_the_solution)
{
    const double complex s = 2e4 * acos(-1) * I, load = s * 1e-3 + 200;
    const double complex shunt = 1 / (s * 100e-9 + 1 / load), mid = shunt / (50 + shunt);
    assert_near(solve_for("v(out)", "--dc"), 0.8, 1e-14);
    assert_near(solve_for("v(out)", "--freq 10k"), mid * 200 / load, 1e-14);
    assert_near(solve_for("i(L3)", "--freq 10k --formulation kirchhoff"), mid / load, 1e-16);
    assert_near(solve_for("u(C2)", "--freq 10k --formulation hybrid"), mid, 1e-14);
}

TEST(the_worked_example_comes_out_as_csv_and_matrix_market)
{
    assert_string_equal(
        shell_expect(0, "cotree topology $EXAMPLES/eleven-branches.mdgc --matrix D --format csv")
            .out,
        "D,4,10,9,8,7\n1,1,-1,0,0,0\n6,-1,0,0,-1,-1\n11,0,1,-1,0,0\n2,1,-1,0,0,0\n5,-1,0,0,0,0\n3,-"
        "1,1,0,0,0\n");
    const char *d =
        shell_expect(0, "cotree topology $EXAMPLES/eleven-branches.mdgc --matrix D --format mtx")
            .out;
    assert_contains(d, "% column 2: 10\n");
    assert_contains(d, "\n6 5 12\n");
    assert_contains(d, "\n2 5 -1\n");
    shell_expect(2, "cotree topology " LOW_PASS " --matrix A,D --format mtx");
}

/* Two triangles with a common side have 3·3 - 1 spanning trees. */
TEST(a_topology_has_its_counts)
{
    json_t *root = json_output(shell_expect(0, "cotree topology " LOW_PASS " --format json"));
    assert_string_equal(json_string_value(json_at(root, "spanning_trees")), "8");
    assert_int_equal(json_integer_value(json_at(root, "degree_of_freedom")), 2);
    assert_contains(shell_expect(0, "cotree topology " LOW_PASS " --format dot").out, "graph");
}

TEST(symbols_read_as_in_a_textbook)
{
    assert_contains(shell_expect(0, "cotree equations " LOW_PASS " --symbolic").out,
                    "1/R1 + sC2 + 1/(sL3)");
    assert_null(strstr(shell_expect(0, "cotree equations " LOW_PASS " --symbolic --dc").out, "C2"));
    assert_contains(shell_expect(0, "cotree equations " LOW_PASS " --symbolic --format latex").out,
                    "\\frac{1}{R_{\\mathrm{1}}} + sC_{\\mathrm{2}}");
    json_t *root =
        json_output(shell_expect(0, "cotree equations " LOW_PASS " --symbolic --format json"));
    assert_string_equal(json_string_value(json_at(root, "symbolic.1.text")), "-1/R1");
    assert_contains(
        shell_expect(0, "printf 't\\nI1 0 a 1\\nR-1 a 0 1\\n' | cotree equations - --symbolic").out,
        "1/R(R-1)");
    shell_expect(2, "cotree equations " LOW_PASS " --symbolic --format mtx");
}

TEST(no_cell_of_a_csv_is_a_formula)
{
    scratch_write("odd.cir", "t\nI1 0 @a AC 1\nR1 @a 0 -2\nC1 @a 0 1\n");
    assert_contains(shell_expect(0, "cotree topology odd.cir --format csv").out,
                    "\n\"'@a\",1,1,-1\n");
    assert_contains(shell_expect(0, "cotree equations odd.cir --freq 1 --format csv").out,
                    ",(-0.5+6.283185307179586j),1\n");
}

TEST(a_matrix_too_large_to_typeset_is_refused)
{
    shell_expect(0, "cotree generate grid --size 60 -o large.cir");
    assert_contains(shell_expect(4, "cotree equations large.cir --format latex").err, "mtx");
    assert_string_equal(shell_expect(4, "cotree topology large.cir --format csv").out, "");
    shell_expect(0, "cotree topology large.cir -o A.mtx");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matrix_market_reads_back_to_the_solution),
        cmocka_unit_test(the_worked_example_comes_out_as_csv_and_matrix_market),
        cmocka_unit_test(a_topology_has_its_counts),
        cmocka_unit_test(symbols_read_as_in_a_textbook),
        cmocka_unit_test(no_cell_of_a_csv_is_a_formula),
        cmocka_unit_test(a_matrix_too_large_to_typeset_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
