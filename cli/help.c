/* --help, from the tables of commands and options. */
#include <string.h>

#include "common_options.h"
#include "render/text.h"

enum {
    HELP_COLUMN = 26
};

void print_overview(FILE *out)
{
    fputs("Cotree forms the equations of a linear circuit in several ways, solves them and holds\n"
          "them against each other.\n\nUsage: cotree COMMAND FILE [OPTION]...\n\n",
          out);
    for (int k = 0; command_at(k); k++)
        if (command_at(k)->summary)
            fprintf(out, "  %-11s%s\n", command_at(k)->name, command_at(k)->summary);
    fputs("\nFILE is a SPICE netlist, a coded graph (.mdgc) or a branch table (.csv, .tsv); - is\n"
          "standard input. Numbers take SPICE suffixes: 10k, 1meg. 'cotree COMMAND --help' has\n"
          "the options and an example.\n\n"
          "Exit: 0 done, 1 no unique solution, 2 bad usage or input, 3 disagreement or a solver\n"
          "failed, 4 a limit, memory or a failed write.\n",
          out);
}

static void print_option(FILE *out, const command *c, const option *o)
{
    const char short_form[] = {'-', o->letter, ',', ' ', '\0'};
    const int width = fprintf(out, "  %s--%s %s", o->letter ? short_form : "", o->name,
                              o->argument ? o->argument : "");
    if (width >= HELP_COLUMN)
        fputc('\n', out);
    fprintf(out, "%*s", width >= HELP_COLUMN ? HELP_COLUMN : HELP_COLUMN - width, "");
    if (o != &format_option) {
        print_wrapped(out, HELP_COLUMN, o->help);
    } else {
        const char *separator = "";
        for (output_format f = 0; f < FORMAT_COUNT; f++)
            if (c->formats >> f & 1) {
                fprintf(out, "%s%s%s", separator, format_name(f), *separator ? "" : " (default)");
                separator = ", ";
            }
        fputc('\n', out);
    }
    for (int32_t k = 0; o->methods && o->methods(k); k++) {
        fprintf(out, "      %-*s", HELP_COLUMN - 4, o->methods(k)->name);
        print_wrapped(out, HELP_COLUMN + 2, o->methods(k)->summary);
    }
}

void print_command_help(FILE *out, const command *c)
{
    fprintf(out, "Usage: cotree %s %s [OPTION]...\n\n", c->name, c->operands);
    print_wrapped(out, 0, c->description);
    fputs("\nOptions:\n", out);
    for (int k = 0; command_option(c, k); k++)
        print_option(out, c, command_option(c, k));
    fprintf(out, "\nExample:\n  %s\n", c->example);
}
