#!/usr/bin/env bash
# Start a one-node Slurm, run the workflow on it and locally, compare every table, and stop it again.
# It also checks that jobs get the profile's latency-wait, and that stopping a run cancels its jobs.
# Needs root, and Debian's slurm-wlm and munge. Arguments go to `peerwatt reproduce` (default: zheng2021 --quick).
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
python="${PYTHON:-$root/.venv/bin/python}"

# Slurm listens on every address. In a network namespace of its own there is only loopback.
if [ -z "${PEERWATT_IN_NAMESPACE:-}" ]; then
    PEERWATT_IN_NAMESPACE=1 exec unshare --net --uts --mount bash "$0" "$@"
fi
hostname localhost
ip link set lo up
# With no second address, getaddrinfo finds no IPv4 at all.
ip address add 127.0.0.2/8 dev lo

[ $# -gt 0 ] || set -- zheng2021 --quick
work="$(mktemp -d)"
chmod 755 "$work"
mkdir "$work"/{etc,state,spool,profile}
started=()
stop() {
    status=$?
    [ ${#started[@]} -eq 0 ] || kill "${started[@]}" 2>/dev/null || true
    wait
    if [ $status -eq 0 ]; then rm -rf "$work"; else echo "Failed. The logs are in $work" >&2; fi
}
trap stop EXIT

fail() {
    echo "$1" >&2
    exit 1
}

# Every job that squeue lists with the further arguments must have been told to wait this long for its files.
check_latency_wait() {
    jobs="$(squeue --noheader --format "%i %j" "${@:2}" | awk '$2 != "true" {print $1}')"
    [ -n "$jobs" ] || fail "Slurm has no job of the run."
    for job in $jobs; do
        script="$(scontrol write batch_script "$job" -)"
        [[ "$script" == *"--latency-wait $1 "* ]] || fail "Job $job was not given latency-wait $1."
    done
    echo "Each job was given latency-wait $1."
}

# Snakemake's plugin drops SLURM_CONF, so the file must be in its usual place. Only this namespace sees the mount.
mount --bind "$work/etc" /etc/slurm
cat >/etc/slurm/slurm.conf <<CONF
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=16000
PartitionName=all Nodes=localhost Default=YES State=UP
CONF

mungekey --create --keyfile "$work/munge.key"
munged --foreground --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" &>"$work/munge.log" &
started+=($!)
sleep 1
slurmctld -D &>"$work/slurmctld.log" &
started+=($!)
slurmd -D &>"$work/slurmd.log" &
started+=($!)
for _ in $(seq 30); do
    [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ] && break
    sleep 1
done
timeout 30 srun true

# This Slurm keeps no accounts, so jobs are followed with squeue.
cat "$root/workflow/profiles/slurm/config.yaml" - >"$work/profile/config.yaml" <<PROFILE
slurm-no-account: true
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 5
PROFILE
cd "$root"
"$python" -m peerwatt reproduce "$@" --out "$work/cluster" --profile "$work/profile"
echo "Slurm's jobs (state, CPUs, memory, time limit):"
squeue --noheader --states all --format "%T %C %m %l" | sort | uniq -c
check_latency_wait 60 --states all
"$python" -m peerwatt reproduce "$@" --out "$work/local" >/dev/null

# With the partition down, a job waits in the queue until somebody cancels it.
scontrol update PartitionName=all State=DOWN
sed -i 's/^latency-wait:.*/latency-wait: 77/' "$work/profile/config.yaml"
for signal in INT TERM HUP; do
    # bash would have a command in the background ignore INT.
    env --default-signal "$python" -m peerwatt reproduce "$@" --out "$work/stopped" --profile "$work/profile" &>"$work/$signal.log" &
    run=$!
    for _ in $(seq 120); do
        [ -z "$(squeue --noheader --states pending)" ] || break
        sleep 1
    done
    sleep 5
    check_latency_wait 77 --states pending
    kill -s $signal $run
    wait $run || true
    [ -z "$(squeue --noheader --states pending,running)" ] || fail "SIG$signal left jobs in the queue."
    echo "SIG$signal cancelled the run's jobs."
done

cd "$work/local"
tables=(claims.csv */tables/*.csv)
same=0
for table in "${tables[@]}"; do
    [ "$(basename "$table")" != timings.csv ] || continue
    cmp "$table" "../cluster/$table"
    same=$((same + 1))
done
echo "All $same tables from Slurm equal the local run's, byte for byte."
