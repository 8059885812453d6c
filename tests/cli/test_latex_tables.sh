#!/bin/bash
# Every table and matrix compiles with pdflatex, whatever the names hold.
set -eu
if ! command -v pdflatex >/dev/null || ! kpsewhich siunitx.sty standalone.cls >/dev/null; then
    echo "skipped: pdflatex, siunitx or standalone is not installed"
    exit 77
fi
examples=$1/docs/examples
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PATH=$2:$PATH
cd "$scratch"

compile() {
    if ! pdflatex -interaction=nonstopmode -halt-on-error -no-shell-escape "$1" >log ||
        grep -a 'Missing character' "${1%.tex}.log"; then
        tail -n 30 log
        exit 1
    fi
}

odd='[=_#%&<>"\µ^~{中ą$.cir'
printf '%s\n' 'a title with _ # % & < > " \ = µ' 'V_1 a%b 0 DC 1 AC 1' 'R&1 a%b <µ> 1k' \
    'C#2 <µ> 0 1u' 'L\3 <µ> 中^ 1m' 'R~4 中^ 0 5' >"$odd"
printf 'ring\nV_1 a 0 1\nV%%2 a 0 2\n' >singular.cir
printf 'nothing to solve for\nV1 a 0 1\n' >source.cir
cotree generate grid --size 40 -o large.cir
cotree compare "$odd" singular.cir missing.cir large.cir "$examples/eleven-branches.cir" \
    --formulation all --freq 0,1k --digits never --label 'a_#=%&\µ' -o results.jsonl 2>/dev/null ||
    [ $? -eq 2 ]

cotree table results.jsonl -o t1.tex
cotree table results.jsonl --columns 'title,a_#,frequency,condition,residual,reason' -o t2.tex
cotree table results.jsonl --pivot formulation --columns circuit,frequency,condition,time -o t3.tex
cotree table results.jsonl --pivot circuit --columns formulation,unknowns -o t4.tex
cotree table results.jsonl --where status=singular --pivot formulation -o t5.tex
cotree compare "$odd" --solver gmres --history -o t6.tex
grep -q 'bfseries' t1.tex
grep -q 'approx [0-9]' t3.tex
printf '%s\n' '\documentclass{article}\usepackage{booktabs,siunitx}\begin{document}' \
    '\input{t'{1..6}'}\par' '\end{document}' >tables.tex
compile tables.tex

cotree topology "$odd" -o m1.tex
cotree topology source.cir -o m2.tex
cotree equations "$odd" --freq 1k --formulation kirchhoff -o m3.tex
cotree equations "$odd" --symbolic -o m4.tex
cotree equations "$examples/eleven-branches.cir" --symbolic --formulation hybrid -o m5.tex
cotree equations source.cir --formulation nodal -o m6.tex
printf '%s\n' '\documentclass{article}\begin{document}' '\input{m'{1..6}'}\par' \
    '\end{document}' >matrices.tex
compile matrices.tex

cotree table results.jsonl --standalone -o whole_table.tex
compile whole_table.tex
cotree topology "$odd" --standalone -o whole_topology.tex
compile whole_topology.tex
grep -aq '(5 pages' log
