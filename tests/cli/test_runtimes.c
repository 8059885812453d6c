/* What the program sets for OpenBLAS and OpenMP must not change an answer. */
#include "tests/harness/shell.h"

TEST(dense_blocks_agree_with_klu_which_uses_neither_runtime)
{
    static const char *const settings[] = {"-u OPENBLAS_CORETYPE", "OPENBLAS_CORETYPE=Prescott",
                                           "OMP_MAX_ACTIVE_LEVELS=2 OPENBLAS_NUM_THREADS=1"};
    shell_expect(0, "cotree generate grid3d --size 12 -o cube.cir");
    for (int k = 0; k < COUNT(settings); k++)
        assert_contains(shell_expect(0,
                                     "env %s cotree compare cube.cir --formulation nodal --solver "
                                     "klu,cholesky,dense --digits never --tolerance 1e-10",
                                     settings[k])
                            .out,
                        "All 3 solutions agree");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dense_blocks_agree_with_klu_which_uses_neither_runtime),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
