#!/usr/bin/env bash
# Starts or stops a one-machine Slurm that listens on loopback only, for trying `bac submit`.
# Needs root, and on Debian: apt-get install --no-install-recommends slurmctld slurmd slurm-client munge
set -euo pipefail

# Under /run, which only root can write to, and short enough for a socket's path.
folder=${BAC_SLURM_DIR:-/run/bac-slurm}
export SLURM_CONF=$folder/slurm.conf

fail() {
    echo "error: $1" >&2
    exit 2
}

stop() {
    for daemon in slurmd slurmctld munged; do
        pid=$(cat "$folder/$daemon.pid" 2>/dev/null) || continue
        # A pid file can outlive its process, and the number be reused.
        [ "$(cat "/proc/$pid/comm" 2>/dev/null)" = "$daemon" ] || continue
        kill "$pid"
        for _ in $(seq 50); do
            [ -e "/proc/$pid/exe" ] || break
            sleep 0.2
        done
    done
}

start() {
    for program in mungekey munged slurmctld slurmd sinfo; do
        command -v "$program" >/dev/null || fail "$program is missing; install slurmctld, slurmd, slurm-client and munge"
    done
    # The daemons bind to whatever the host name resolves to.
    host=$(hostname -s)
    addresses=$(getent ahosts "$host" | cut -d' ' -f1) || fail "$host does not resolve; map it to 127.0.0.1 in /etc/hosts"
    if grep -qvE '^(127\.|::1$)' <<<"$addresses"; then
        fail "$host resolves to an address that is not loopback; map it to 127.0.0.1 in /etc/hosts"
    fi
    stop
    install -d -m 755 "$folder" "$folder/state" "$folder/spool"
    cat >"$SLURM_CONF" <<CONF
ClusterName=bac
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$folder/munge.sock
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd.log
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=local Nodes=ALL Default=YES
CONF
    mungekey --create --force --keyfile "$folder/munge.key"
    {
        munged --key-file "$folder/munge.key" --socket "$folder/munge.sock" --pid-file "$folder/munged.pid" \
            --log-file "$folder/munged.log" --seed-file "$folder/munge.seed" &&
            slurmctld -c && slurmd -c
    } </dev/null >"$folder/start.log" 2>&1 || fail "a daemon did not start; see the logs in $folder"
    for _ in $(seq 60); do
        if [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; then
            echo "export SLURM_CONF=$SLURM_CONF"
            return
        fi
        sleep 0.5
    done
    stop
    fail "the node did not come up; see the logs in $folder"
}

[ "$(id -u)" = 0 ] || fail "Slurm's daemons need root; use sudo"
case ${1:-} in
start) start ;;
stop) stop ;;
*) fail "say start or stop" ;;
esac
