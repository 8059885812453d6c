#!/bin/sh
# Runs `cotree compare` on each circuit of a list with GNU parallel. After an interruption the same
# command goes on where it stopped.
#
#   sh campaign.sh FOLDER LIST [OPTION...]
#
# LIST names a circuit on each line, and the options go to `cotree compare`. The records gather in
# FOLDER/results.jsonl. Options for parallel itself, such as --jobs, go in the variable PARALLEL.
set -eu

if [ $# -lt 2 ]; then
    echo "usage: sh campaign.sh FOLDER LIST [OPTION...]" >&2
    exit 2
fi
if ! parallel --version 2>/dev/null | grep -q GNU; then
    echo "campaign.sh needs GNU parallel, from the Debian package parallel" >&2
    exit 2
fi
folder=$1 list=$2
shift 2

# parallel knows a finished job by its number alone, so a folder serves one list and one set of
# options.
plan=$(printf '%s\n' "$@" && cat "$list")
mkdir -p "$folder"
if [ -s "$folder/results.jsonl" ] && [ "$plan" != "$(cat "$folder/plan")" ]; then
    echo "$folder holds a campaign with another list or other options" >&2
    exit 2
fi
printf '%s\n' "$plan" >"$folder/plan"

# A job is done once it has written its records, even if they say "singular" or "disagree". One
# that was killed, or wrote nothing, runs again next time.
# shellcheck disable=SC2016 # the job's own shell expands these
job='circuit=$1; shift
records=$(cotree compare --format jsonl --threads 1 "$@" -- "$circuit")
[ $? -le 4 ] && [ -n "$records" ] && printf "%s\n" "$records"'

exec parallel --joblog "$folder/jobs.log" --resume-failed --no-run-if-empty --arg-file "$list" \
    --quote sh -c "$job" job {} "$@" >>"$folder/results.jsonl"
