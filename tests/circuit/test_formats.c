/* Encodings, coded graphs and branch tables. */
#include "tests/circuit/reading.h"

static void assert_reads_clean(const char *bytes, size_t length)
{
    cotree_circuit *circuit;
    assert_ok(cotree_circuit_parse(bytes, length, "t.cir", NULL, &circuit));
    assert_string_equal(circuit->facts.title, "t");
    assert_near(named(circuit, "c§1")->value, -4.7e-6, 0);
    assert_int_equal(named(circuit, "c§1")->at.line, 3);
    cotree_circuit_free(circuit);
}

TEST(every_encoding_gives_the_same_circuit)
{
    static const char *const narrow[] = {
        "t\n\nC§1 a 0 -4.7µ",        "\uFEFFt\r\n\r\nC§1\ta\t0\t-4.7µ\r\n\x1A",
        "t\r\rC§1 a\u00A00 −4.7µ\r", "t\r\n\r\nC\2471 a\2400 \2264.7\265\r\n",
        "t\n\nC§1 a 0 -4.7\265\n",   "t\n\nC§1 a 0 ‘-4.7u’"};
    for (int k = 0; k < COUNT(narrow); k++)
        assert_reads_clean(narrow[k], strlen(narrow[k]));
    static const uint16_t points[] = u"\uFEFFt\r\n\r\nC§1 a 0 −4.7µ\r\n";
    for (int form = 0; form < 8; form++) {
        const size_t width = form & 1 ? 4 : 2, low = form & 2 ? width - 1 : 0,
                     high = form & 2 ? width - 2 : 1;
        char bytes[4 * COUNT(points)] = {0};
        size_t length = 0;
        for (int k = form & 4 ? 1 : 0; points[k]; k++, length += width) {
            bytes[length + low] = (char)(points[k] & 0xFF);
            bytes[length + high] = (char)(points[k] >> 8);
        }
        assert_reads_clean(bytes, length);
    }
    cotree_circuit *circuit;
    static const char binary[] = "title\nR1 a 0 1\0k\n";
    assert_status(cotree_circuit_parse(binary, sizeof binary - 1, "t", NULL, &circuit),
                  COTREE_BAD_INPUT);
    assert_contains(cotree_last_error(), "t:2: a zero byte");
    assert_status(cotree_circuit_read(SOURCE_DIR, NULL, &circuit), COTREE_BAD_INPUT);
}

static const char coded[] = "# comment\n1 2 3 4 5 6 7 8\n1 9 10 11 12 2 6 9\n4 1 2 2 3 3 1 2\n"
                            "1 2 4 4 4 4 3 3\n6 3 2 5 4 1 0 2 # partners\n0 8 0 0 0 0 0 0\n";

TEST(a_coded_graph_becomes_elements_with_codes)
{
    cotree_circuit *c;
    assert_ok(parse_as("g.MDGC", coded, &c));
    assert_false(c->facts.has_values);
    assert_string_equal(c->node_names.text[c->reference], "4");
    assert_int_equal(c->reference, 3);
    assert_int_equal(c->facts.couplings, 2);
    assert_true(named(c, "5")->kind == COTREE_VCCS && named(c, "5")->control == 3);
    assert_true(named(c, "6")->kind == COTREE_CCVS && named(c, "6")->control == 0);
    assert_true(named(c, "7")->kind == COTREE_RESISTOR && named(c, "7")->code == 6);
    cotree_circuit_free(c);
}

TEST(a_coded_graph_is_validated)
{
    static const message_case cases[] = {
        {"1 2\n7 14\n1 1\n2 2\n", "g.mdgc:2: branch 2 has code 14"},
        {"1 1\n7 7\n1 1\n2 2\n", "two branches numbered 1"},
        {"1 2\n7 7\n1 0\n2 2\n", "g.mdgc:3: branch 2 has node 0"},
        {"1 2\n7 7\n1 1\n2 2000000000\n", "no branch meets node 3"},
        {"1 2\n7 7\n1\n2 2\n", "g.mdgc:3: this row has 1 entries"},
        {"1 2\n7 7.5\n1 1\n2 2\n", "'7.5' is not a whole number"},
        {"1 2\n7 7\n1 1\n", "at least 4 rows"},
        {"1 2\n9 9\n1 1\n2 2\n2 0\n",
         "g.mdgc:5: branch 1 has the partner 2, which does not point back"},
        {"1 2\n9 9\n1 1\n2 2\n3 0\n", "which is no branch"},
        {"1 2\n9 7\n1 1\n2 2\n2 1\n", "cannot be paired"},
        {"1 2\n12 7\n1 1\n2 2\n", "row 5 must give its partner"},
        {"1 2 3\n2 11 11\n1 1 1\n2 2 2\n2 1 1\n3 0 0\n", "two controls"}};
    assert_refusals("g.mdgc", cases, COUNT(cases));
}

TEST(a_table_reads_the_same_however_it_was_saved)
{
    /* 10 V behind 2.5 Ω drives 1 S and a source of 0.5 A out of node 1: v = (4 - 0.5) / 1.4 */
    static const char *const tables[] = {
        "name,from,to,R,e,G,j\nb1,2,1,2.5,10,,\nb2,1,2,,,1,0.5\n",
        "My title;;\n\nName;From;To;r;E;g;J;note\nb1;2;1;2,5;10;;;\"a;\nb\"\n;;;\nb2;1;2;;;1;0,5\n",
        "sep=,\n\"name\",\"to\",\"from\",\"R\",\"e\",\"G\",\"j\",\nb1,1.0,02,\"2,5\",1E+01\nb2,2,1,"
        ",,1,500m,\n",
        "name\tfrom\tto\tR\te\tG\tj\n# comment\nb1\t0\t1\t2.5 Ω\t10\nb2\t1\t0\t\t\t1\t.5\n"};
    for (int k = 0; k < COUNT(tables); k++) {
        cotree_circuit *circuit;
        assert_ok(parse_as("t.csv", tables[k], &circuit));
        assert_near(solved(circuit, 0, "v(1)"), 2.5, 1e-14);
        assert_near(solved(circuit, 50, "i(b1)"), 3, 1e-14);
        assert_near(solved(circuit, 0, "i(b2)"), 3, 1e-14);
        cotree_circuit_free(circuit);
    }
    cotree_circuit *circuit;
    assert_ok(parse_as(
        "t.tsv", "from;to;R;gain;control_from;control to\n1;3;1.234,5\n1;3;1,234\n2;3;;2;1;3\n",
        &circuit));
    assert_near(named(circuit, "1")->value, 1234.5, 0);
    assert_near(named(circuit, "2")->value, 1.234, 0);
    assert_true(named(circuit, "3")->kind == COTREE_VCCS && named(circuit, "3")->control_to == 2);
    cotree_circuit_free(circuit);
}

TEST(an_ambiguous_table_is_refused_with_the_cause)
{
    static const message_case cases[] = {
        {"from,to,R\n1,2,2,5\n",
         "t.csv:2: the cell '5' stands under no heading; a number with a decimal comma"},
        {"from,to,R\n1,2,\"1,234\"\n", "1,234 is ambiguous"},
        {"from;to;R\n1;2;1.234\n1;2;2,5\n", "1.234 is ambiguous"},
        {"from,to,R,G\n1,2,1,1\n", "mixes kinds of branch"},
        {"from,to,R\n1,2,\n", "has no value"},
        {"from,to,R\n1,2,1 2\n", "not a number"},
        {"from,to,R\n#N/A,2,1\n", "is no node"},
        {"from,to,gian\n1,2,1\n", "did you mean gain?"},
        {"from,to,R,L\n1,2,1,1\n", "unknown column 'L'"},
        {"from,to,gain\n1,2,1\n", "control_from is empty"},
        {"from,to,R\n\"1,2,1\n", "never closes"},
        {"1,2,3\n", "no header"},
        {"from,to,R\n", "no branches"}};
    assert_refusals("t.csv", cases, COUNT(cases));
}

TEST(a_schematic_is_refused_as_one)
{
    static const message_case cases[] = {
        {"Version 4\r\nSHEET 1 880 680\r\n", "export its SPICE netlist from LTspice"},
        {"(kicad_sch (version 20230121)\n", "export its SPICE netlist from KiCad"}};
    assert_refusals("t", cases, COUNT(cases));
    cotree_circuit *circuit;
    assert_ok(parse_as("t", "Version 4 of the filter\nR1 a 0 1\n", &circuit));
    cotree_circuit_free(circuit);
}

static cotree_status read_file(void *path)
{
    cotree_circuit *circuit;
    const cotree_status status = cotree_circuit_read(path, NULL, &circuit);
    cotree_circuit_free(circuit);
    return status;
}

static cotree_status parse_faulty(void *cards)
{
    cotree_circuit *circuit;
    return parse_cards(cards, &circuit);
}

TEST(each_reader_survives_each_allocation_failure)
{
    static char *const paths[] = {SOURCE_DIR "/tests/fuzz/seeds/spice/dialect.cir",
                                  SOURCE_DIR "/tests/fuzz/seeds/spice/written.cir",
                                  SOURCE_DIR "/tests/fuzz/seeds/mdgc/graph.mdgc",
                                  SOURCE_DIR "/tests/fuzz/seeds/table/semicolons.csv"};
    for (int k = 0; k < COUNT(paths); k++)
        assert_survives_each_allocation_failure(read_file, paths[k], COTREE_OK);
    assert_survives_each_allocation_failure(parse_faulty, "R1 µ 0 {x}\n.connect a b\n",
                                            COTREE_BAD_INPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_circuit),
        cmocka_unit_test(a_coded_graph_becomes_elements_with_codes),
        cmocka_unit_test(a_coded_graph_is_validated),
        cmocka_unit_test(a_table_reads_the_same_however_it_was_saved),
        cmocka_unit_test(an_ambiguous_table_is_refused_with_the_cause),
        cmocka_unit_test(a_schematic_is_refused_as_one),
        cmocka_unit_test(each_reader_survives_each_allocation_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
