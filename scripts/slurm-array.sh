#!/usr/bin/env bash
#SBATCH --job-name=pdsp-bench
#
# Runs one shard of a sweep in each task of a Slurm job array:
#
#   sbatch --array=1-8 --cpus-per-task=4 scripts/slurm-array.sh 8 OUT FILE|DIR... -p 10% --methods native,lazy
#   pdsp report OUT/shard-*.csv -o report.html
#
# The first argument is the number of shards. It is not read from the array, so that a few tasks can
# be submitted again (--array=3,7) and resume their own shards. One run goes on each of the task's
# CPUs unless the arguments give --jobs. PDSP names the command when it is not on PATH.
set -euo pipefail
if (($# < 3)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  echo "usage: sbatch --array=1-N slurm-array.sh N FOLDER BENCH-ARGUMENT..." >&2
  exit 2
fi
shards=$1 out=$2
shift 2
mkdir -p "$out"
exec "${PDSP:-pdsp}" bench --jobs "${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
  -o "$out/shard-$SLURM_ARRAY_TASK_ID-of-$shards.csv" "$@"
