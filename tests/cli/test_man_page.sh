#!/bin/bash
# The man page renders without warnings, and has every command and option that --help has.
set -euo pipefail
build=$2
if ! command -v man >/dev/null || ! command -v groff >/dev/null; then
    echo "skipped: man is not installed (package man-db)"
    exit 77
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
fail() { echo "$*"; exit 1; }

LC_ALL=C.UTF-8 MANWIDTH=80 man --warnings=w -l "$build/cotree.1" >"$scratch/page" 2>"$scratch/warnings"
[[ ! -s $scratch/warnings ]] || fail "$(cat "$scratch/warnings")"

commands=$("$build/cotree" --help | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p')
[[ $commands == *compare*solve* ]] || fail "--help lists no commands"
for command in $commands; do
    grep -q "^   cotree $command " "$scratch/page" || fail "no section on $command"
    for option in $("$build/cotree" "$command" --help | sed -n 's/^  \(-., \)\?\(--[a-z0-9-]*\) .*/\2/p'); do
        grep -qE -- "^       (-., )?$option( |$)" "$scratch/page" || fail "$option is not described"
    done
done
grep -q '^ *kirchhoff  ' "$scratch/page" || fail "the formulations are not listed"
grep -q -- "--probe 'v(out)'" "$scratch/page" || fail "an example cannot be pasted into a shell"
! grep -q 'cotree manual' "$scratch/page" || fail "the hidden command shows"
