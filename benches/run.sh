#!/usr/bin/env bash
# Builds bac, installs the peers into an environment of their own under target/, and compares them.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --release
cargo bench --bench kernels --no-run
peers=target/bench-peers
[ -x $peers/bin/python ] || python3 -m venv $peers
$peers/bin/pip install --quiet --disable-pip-version-check numpy scipy
$peers/bin/pip install --quiet --disable-pip-version-check .
for peer in pymdptoolbox quantecon mdpsolver revmng revpy; do
    $peers/bin/pip install --quiet --disable-pip-version-check $peer || echo "$peer would not install; going on without it"
done
# Everyone gets one thread, and OpenBLAS chooses its own kernels.
exec env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 NUMBA_NUM_THREADS=1 \
    $peers/bin/python benches/compare.py "$@"
