{{template "head" .}}
out=$dir/shards/$SLURM_ARRAY_TASK_ID
job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID

{{template "tend" .}}

"$hyperc" run "$study" -o "$out" --shard "$SLURM_ARRAY_TASK_ID/{{.Array}}" {{words .Output}} &
await $!
