{{define "head" -}}
#!/bin/bash
hyperc={{word .Program}}
dir={{word .Dir}}
study={{word .Study}}
echo "$(date '+%F %T') job $SLURM_JOB_ID starts on $SLURMD_NODENAME, after ${SLURM_RESTART_COUNT:=0} restarts"
{{- end}}

{{- define "tend" -}}
count() { "$hyperc" status --json "$out" 2>/dev/null | sed -n 's/^  "done": \([0-9]*\),$/\1/p'; }
before=$(count)

# Slurm warns of the time limit with USR1. A job that gets somewhere goes on later.
requeue() {
  local now
  now=$(count)
  if ((${now:-0} <= ${before:-0})); then
    echo "the time limit is near and nothing was finished, so the job is not requeued; it needs a longer --time"
  elif ((SLURM_RESTART_COUNT >= {{.Requeues}})); then
    echo "the time limit is near and --requeues is used up; the same submit command resumes"
  else
    echo "the time limit is near; requeueing with $now realizations done"
    scontrol requeue "$job"
  fi
}
trap requeue USR1

# Slurm sends TERM to every process of the job. The shell stays for the tables to
# be written.
trap : TERM

# await waits for a process through any signals, and returns its exit status.
await() {
  while kill -0 "$1" 2>/dev/null; do wait "$1"; done
  wait "$1"
}
{{- end}}
