{{template "head" .}}
out=$dir
job=$SLURM_JOB_ID

{{template "tend" .}}

# keep_workers runs a worker on each of the other nodes. If srun keeps failing, it ends
# the run, so that the job does not hold nodes that it cannot use.
keep_workers() {
  local try others=$((SLURM_JOB_NUM_NODES - 1)) nodes
  for try in 1 2 3; do
    # From Slurm 22.05, srun does not inherit --cpus-per-task.
    srun --nodes="$others" --ntasks="$others" --exclude="$SLURMD_NODENAME" \
      ${SLURM_CPUS_PER_TASK:+"--cpus-per-task=$SLURM_CPUS_PER_TASK"} --cpu-bind=none --mpi=none \
      --immediate=120 --no-kill --kill-on-bad-exit=0 --wait=0 --label "$hyperc" worker "$dir" && return
    echo "srun has ended with status $? in try $try of 3, so it or a worker has failed"
    sleep 3
    # A job that was submitted with --no-kill goes on without a node that has failed.
    nodes=$(squeue --noheader --jobs="$job" --format=%D)
    if [[ $nodes =~ ^[0-9]+$ ]]; then others=$((nodes - 1)); fi
    ((others > 0)) || return
  done
  echo "no worker stays up on the other nodes, so the job ends; mend the cause above, and the same submit command resumes"
  kill "$coordinator"
}

# This node coordinates and computes.
listen=()
if ((SLURM_JOB_NUM_NODES > 1)); then listen=(--listen {{word .Listen}} --patience {{patience}}); fi
"$hyperc" run "$study" -o "$out" "${listen[@]}" {{words .Output}} &
coordinator=$!
if ((SLURM_JOB_NUM_NODES > 1)); then keep_workers & fi
await "$coordinator"
