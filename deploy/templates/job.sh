{{template "head" .}}
out=$dir
job=$SLURM_JOB_ID

{{template "tend" .}}

# This node coordinates and computes. The run outlasts any of the others.
others=$((SLURM_JOB_NUM_NODES - 1))
listen=()
if ((others > 0)); then
  listen=(--listen {{word .Listen}})
  # From Slurm 22.05, srun does not inherit --cpus-per-task.
  srun --nodes="$others" --ntasks="$others" --exclude="$SLURMD_NODENAME" \
    ${SLURM_CPUS_PER_TASK:+"--cpus-per-task=$SLURM_CPUS_PER_TASK"} --cpu-bind=none --mpi=none \
    --no-kill --kill-on-bad-exit=0 --wait=0 --label "$hyperc" worker "$dir" &
fi
"$hyperc" run "$study" -o "$out" "${listen[@]}" {{words .Output}} &
await $!
