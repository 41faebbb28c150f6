#!/usr/bin/env bash
#SBATCH --job-name=boxproof-part
#SBATCH --requeue
#SBATCH --open-mode=append
# One task of the array that `submit` starts. Its arguments are OUTDIR, N and the targets.
set -euo pipefail
out=$1 count=$2 name=$SLURM_ARRAY_TASK_ID-of-$2.json
shift 2
read -r -a options <<<"$BOXPROOF_OPTIONS"

# With `exec`, the SIGTERM at a time limit reaches boxproof, which then saves its checkpoint.
exec "$BOXPROOF" verify --part "$SLURM_ARRAY_TASK_ID/$count" --threads "${SLURM_CPUS_PER_TASK:-1}" \
  --certificate "$out/parts/$name" --checkpoint "$out/checkpoints/$name" ${options[@]+"${options[@]}"} "$@"
