# shellcheck shell=bash
# run_suite.sh --slurm: submits the tasks that are missing as a job array, and a job that merges and reports.

: "${root:?}"
# run_suite.sh fills these from its command line.
suite_options=()
sbatch_options=()
plugins=()

# Two submissions would measure the same tasks, and the first one's merge would miss the second one's.
refuse_while_queued() {
  local jobs queue job
  [ -f "$1/slurm/jobs" ] || return 0
  jobs=$(paste -s -d' ' "$1/slurm/jobs")
  queue=$(squeue --noheader --all --user="$(id -un)" --format=%F) || die "squeue failed, so nothing was submitted"
  for job in $jobs; do
    if grep -qxF "$job" <<<"$queue"; then
      die "job $job is still at work on $1. Wait for it, or stop it with: scancel $jobs"
    fi
  done
}

# submit_job FOLDER SBATCH_ARGUMENT...: prints the job's number, and adds it to FOLDER/jobs.
submit_job() {
  local folder=$1 job
  shift
  # The program needs the login node's modules, and some sites pass on no environment by default.
  job=$(sbatch --parsable --export=ALL --nodes=1 --ntasks=1 --chdir="$folder" "$@") || return 1
  echo "${job%%;*}" | tee -a "$folder/jobs"
}

# The file of FILE[:NAME=VALUE,...], as the program reads that.
plugin_file_in() {
  if [ -e "$1" ] || [[ ${1##*:} != *=* ]]; then printf '%s\n' "$1"; else printf '%s\n' "${1%:*}"; fi
}

# The nodes may not see a plug-in's own folder, and it may be rebuilt while the jobs wait. Each copy has a folder of
# its own, since two plug-ins may have one name.
copy_plugins() {
  local folder=$1/plugins word plugin traced number=0
  rm -rf "$folder.new"
  for word in ${plugins[@]+"${plugins[@]}"}; do
    plugin=$(plugin_file_in "$word")
    number=$((number + 1))
    mkdir -p "$folder.new/$number"
    cp -p "$plugin" "$folder.new/$number/"
    traced=${plugin%.*}.traced.${plugin##*.}
    [ ! -f "$traced" ] || cp -p "$traced" "$folder.new/$number/"
    suite_options+=(--plugin "$folder/$number/${plugin##*/}${word#"$plugin"}")
  done
  rm -rf "$folder"
  [ "$number" -eq 0 ] || mv "$folder.new" "$folder"
}

# submit_suite OUT
submit_suite() {
  local out=$1 folder=$1/slurm shards shard numbers array='' merge
  # A home folder need not be the same on the nodes, but the checkout is.
  DRUMBENCH_CACHE=$(absolute "${DRUMBENCH_CACHE:-$root/build/recordings}")
  export DRUMBENCH_CACHE
  copy_plugins "$folder"
  say "Recording into $DRUMBENCH_CACHE"
  shards=$("$DRUMBENCH" suite --prepare --out "$out" ${suite_options[@]+"${suite_options[@]}"}) || exit

  mkdir -p "$folder"
  : >"$folder/jobs"
  # An earlier attempt's log would pass for that of a job which never starts.
  rm -f "$folder/merge.log"
  for shard in $shards; do rm -f "$folder/task-${shard%/*}.log"; done
  # The checkout may be rebuilt while the jobs wait.
  rm -f "$folder/drumbench" "$folder/drumbench_traced"
  # Their dates tell the program whether the two belong together.
  cp -p "$DRUMBENCH" "$folder/drumbench"
  [ ! -f "${DRUMBENCH}_traced" ] || cp -p "${DRUMBENCH}_traced" "$folder/"

  if [ -z "$shards" ]; then
    say "Every task is done. To measure afresh, choose another --out or delete $out/tasks"
  else
    numbers=$(cut -d/ -f1 <<<"$shards" | paste -s -d, -)
    array=$(submit_job "$folder" --job-name=drumbench --exclusive --array="$numbers" --output=task-%a.log \
      ${sbatch_options[@]+"${sbatch_options[@]}"} "$root/scripts/slurm/task.sh" "$out" "${shards##*/}" \
      ${suite_options[@]+"${suite_options[@]}"}) || die "sbatch refused the tasks, so nothing was submitted"
    say "Job $array measures the tasks $numbers of ${shards##*/}"
  fi
  merge=$(submit_job "$folder" --job-name=drumbench-merge --output=merge.log ${array:+"--dependency=afterany:$array"} \
    ${sbatch_options[@]+"${sbatch_options[@]}"} "$root/scripts/slurm/merge.sh" "$root" "$out") ||
    die "sbatch refused the job that merges. When the tasks have ended, run this again"
  say "Job $merge then writes $out/report.html. The logs are in $folder"
}
