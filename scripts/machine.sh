# shellcheck shell=bash
# What this machine has to spare. Part of common.sh.

# The largest compile job's peak, with some room.
megabytes_per_job=2000

on_mac() {
  [ "$(uname -s)" = Darwin ]
}

core_count() {
  nproc 2>/dev/null || getconf _NPROCESSORS_ONLN
}

# number_in FILE [KEY]: the file's number, or the one that follows KEY. Fails if there is none.
number_in() {
  # shellcheck disable=SC2002  # the tests stand in for cat
  cat "$1" 2>/dev/null | awk -v key="${2:-}" 'key == "" { print $1 } $1 == key { print $2 }' | grep -xE -- '-?[0-9]+'
}

# cgroup_headroom MOUNT GROUP LIMIT_FILE USE_KEY: the megabytes left under each limit, from the group up to the root.
# The page cache does not count as used, since it gives way.
cgroup_headroom() {
  local group=${2%/} limit used
  while :; do
    if limit=$(number_in "$1$group/$3"); then
      used=$(number_in "$1$group/memory.stat" "$4") || used=0
      echo $(((limit - used) / 1048576))
    fi
    case $group in */*) group=${group%/*} ;; *) return 0 ;; esac
  done
}

# Prints nothing where the system does not tell. Login nodes, jobs and containers have limits far below the machine's.
free_megabytes() {
  local kilobytes controllers group
  if on_mac; then
    vm_stat 2>/dev/null | awk '/page size of/ { size = $8 } /^Pages (free|inactive|speculative):/ { pages += $3 }
                               END { if (size) printf "%d\n", pages * size / 1048576 }'
    return 0
  fi
  {
    if kilobytes=$(number_in /proc/meminfo MemAvailable:); then echo $((kilobytes / 1024)); fi
    while IFS=: read -r _ controllers group; do
      case ,$controllers, in
        ,,)
          cgroup_headroom /sys/fs/cgroup "$group" memory.max anon
          cgroup_headroom /sys/fs/cgroup "$group" memory.high anon
          ;;
        *,memory,*) cgroup_headroom /sys/fs/cgroup/memory "$group" memory.limit_in_bytes total_rss ;;
      esac
    done < <(cat /proc/self/cgroup 2>/dev/null)
  } | sort -n | sed -n 1p
}

# How many compilers, or test programs, to run at once.
job_count() {
  local jobs free
  jobs=$(core_count)
  free=$(free_megabytes) || free=
  if [ -n "$free" ] && [ $((free / megabytes_per_job)) -lt "$jobs" ]; then jobs=$((free / megabytes_per_job)); fi
  echo $((jobs > 1 ? jobs : 1))
}
