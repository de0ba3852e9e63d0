#!/bin/bash
# One run in 64 shards, as a Slurm job array, and a job that merges them when all have finished:
#
#   array=$(sbatch --parsable shards.slurm)
#   sbatch --dependency="afterok:$array" --wrap 'disaster-mc merge shards/*.json --json > results.json'
#
# If merge names shards that are missing, run just those again: sbatch --array=5,17-19 shards.slurm

#SBATCH --job-name=disaster-mc
#SBATCH --array=1-64
#SBATCH --cpus-per-task=4
#SBATCH --mem=1G
#SBATCH --time=00:30:00

set -euo pipefail

# Not the array's size, which is smaller when only some shards are run again.
shards=64
shard=$SLURM_ARRAY_TASK_ID

mkdir -p shards
disaster-mc simulate wachter-2013 --sample no-disaster --paths "${PATHS:-1e9}" \
  --shard "$shard/$shards" --workers "${SLURM_CPUS_PER_TASK:-1}" > "shards/$shard.partial"
mv "shards/$shard.partial" "shards/$shard.json"
