#!/usr/bin/env bash
#SBATCH --job-name=boxproof-part
#SBATCH --requeue
#SBATCH --open-mode=append
# One task of an array that `submit` starts. Its arguments are OUTDIR, N, the offset of its array, and the targets.
set -euo pipefail
out=$1 count=$2 part=$(($3 + SLURM_ARRAY_TASK_ID))
name=$part-of-$count.json
shift 3
read -r -a options <<<"$BOXPROOF_OPTIONS"

# With `exec`, the SIGTERM at a time limit reaches boxproof, which then saves its checkpoint.
exec "$BOXPROOF" verify --part "$part/$count" --threads "${SLURM_CPUS_PER_TASK:-1}" \
  --certificate "$out/parts/$name" --checkpoint "$out/checkpoints/$name" ${options[@]+"${options[@]}"} "$@"
