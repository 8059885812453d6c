#!/bin/bash
# The LaTeX of `transfer` compiles without packages and stays within the line, whatever the names.
set -eu
command -v pdflatex >/dev/null || exit 77
examples=$1/docs/examples
cotree=$2/cotree
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

cat >names.cir <<'NETLIST'
names
V_in a 0 1
R#1%&_a a o_<µ> 1k
C<2>µ o_<µ> 0 1u
L\x o_<µ> 0 1m
L_2 b 0 2m
K_1 L\x L_2 0.5
R_L b 0 50
NETLIST
"$cotree" generate rlc-ladder --size 4 --spread 2 -o short.cir
"$cotree" generate rlc-ladder --size 12 --spread 2 -o long.cir
{
    echo '\documentclass{article}\begin{document}'
    "$cotree" transfer "$examples/sallen-key.cir" --probe 'v(out)' --symbol all --format latex
    "$cotree" transfer "$examples/sallen-key.cir" --probe 'i(V1)' --format latex
    "$cotree" transfer names.cir --probe 'v(o_<µ>)' --symbol all --format latex
    "$cotree" transfer long.cir --probe 'v(out)' --format latex
    "$cotree" transfer short.cir --probe 'v(out)' --symbol all --format latex
    echo '\end{document}'
} >all.tex
pdflatex -interaction=nonstopmode -halt-on-error all.tex >log || { cat log; exit 1; }
if grep Overfull all.log; then exit 1; fi
grep -qF '\frac{1}{R_{' all.tex
