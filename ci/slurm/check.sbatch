#!/usr/bin/env bash
#SBATCH --job-name=boxproof-check
# The job that `submit` starts after the parts. Its arguments are OUTDIR and the targets.
set -euo pipefail
out=$1
shift

exec "$BOXPROOF" check "$out/parts" --threads "${SLURM_CPUS_PER_TASK:-1}" --json "$out/report.json" \
  --junit "$out/junit.xml" --summary "$out/summary.md" --report "$out/report.html" "$@"
