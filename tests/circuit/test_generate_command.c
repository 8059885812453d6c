/* `cotree generate` as a user runs it, and its circuits in ngspice. */
#include "tests/harness/shell.h"

TEST(the_help_lists_the_families)
{
    const shell_result help = shell_expect(0, "cotree generate --help");
    for (int32_t k = 0; cotree_family(k); k++)
        assert_contains(help.out, cotree_family(k)->name);
}

TEST(the_title_is_the_command_that_makes_the_file)
{
    shell_expect(0, "cotree generate random --size 0.02k --seed 9 --spread 2.5 -o a.cir");
    assert_contains(shell_expect(0, "head -1 a.cir").out, "random --size 20 --seed 9 --spread 2.5");
    shell_expect(0, "$(head -1 a.cir | cut -c3-) | cmp - a.cir");
}

TEST(bad_requests_and_full_disks_are_errors)
{
    assert_contains(shell_expect(2, "cotree generate mesh").err, "rlc-grid");
    assert_contains(shell_expect(2, "cotree generate grid --size 0").err, "--size");
    assert_contains(shell_expect(2, "cotree generate grid --spread 101").err, "spread");
    assert_contains(shell_expect(4, "cotree generate grid --size 1meg >/dev/full").err, "space");
}

TEST(the_formulations_agree_on_every_family)
{
    for (int32_t k = 0; cotree_family(k); k++)
        for (int size = 1; size <= 6; size += 5) {
            shell_expect(0, "cotree generate %s --size %d --spread %d -o a.cir",
                         cotree_family(k)->name, size, size / 3);
            shell_expect(0, "cotree compare a.cir --dc && cotree compare a.cir --freq 2k");
        }
}

/* ngspice prints "v(out) = re" at DC and "v(out) = re,im" at AC. */
static double complex output_by_ngspice(const char *analysis)
{
    const shell_result run = shell_expect(
        0,
        "{ grep -v '^\\.end$' a.cir; printf '.control\\nset numdgt=15\\n%s\\nprint v(out)\\nquit\\n"
        ".endc\\n.end\\n'; } > b.cir && ngspice -b b.cir",
        analysis);
    const char *printed = strstr(run.out, "v(out) = ");
    require(printed, "ngspice printed:\n%s%s", run.out, run.err);
    char *end;
    const double re = strtod(printed + strlen("v(out) = "), &end);
    return re + (*end == ',' ? strtod(end + 1, NULL) * I : 0);
}

static void assert_same_output(const char *option, const char *analysis)
{
    json_t *solution = json_output(
        shell_expect(0, "cotree solve a.cir %s --probe 'v(out)' --format json", option));
    const double complex ours = json_complex_at(solution, "nodes.0.voltage");
    assert_near(ours, output_by_ngspice(analysis), 1e-8 * cabs(ours) + 1e-15);
}

TEST(ngspice_runs_every_family_and_finds_the_same_output)
{
    if (shell("command -v ngspice").code != 0)
        skip();
    for (int32_t k = 0; cotree_family(k); k++) {
        shell_expect(0, "cotree generate %s --size %d -o a.cir && ngspice -b a.cir",
                     cotree_family(k)->name, strcmp(cotree_family(k)->name, "random") ? 6 : 30);
        assert_same_output("--dc", "op");
        if (shell("grep -q '^\\.ac' a.cir").code == 0)
            assert_same_output("--freq 3k", "ac lin 1 3k 3k");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_help_lists_the_families),
        cmocka_unit_test(the_title_is_the_command_that_makes_the_file),
        cmocka_unit_test(bad_requests_and_full_disks_are_errors),
        cmocka_unit_test(the_formulations_agree_on_every_family),
        cmocka_unit_test(ngspice_runs_every_family_and_finds_the_same_output),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
