#!/usr/bin/env bash
# Runs CPLEX and SCIP, each with Algorithm 1, beside pdsp's methods on one thread each, and prints
# a Markdown table. Run it again to resume. See docs/benchmarking.md.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
data=${PDSP_BENCH_DATA:?set PDSP_BENCH_DATA to a folder that holds GKD-d and GKD-c of MDPLIB}
pdsp=${PDSP:-pdsp}
out=${OUT:-$root/build/side-by-side}
instances=${INSTANCES:-3}

# The commands name these as variables, so that the results hold no paths of this machine's Python.
export PDSP_PYTHON=${PDSP_PYTHON:-$root/.venv/bin/python} PDSP_PEERS=$root/scripts/peers
if ! "$PDSP_PYTHON" -c 'import cplex, pyscipopt'; then
  echo "$PDSP_PYTHON cannot run the peers: run 'make peers', or set PDSP_PYTHON" >&2
  exit 2
fi

sources=("$data"/GKD-d/GKD_d_[1-5]_n{100,500}_coor.txt)
for k in $(seq "$instances"); do sources+=("$data/GKD-c/GKD-c_${k}_n500_m50.txt"); done
if [[ -f $data/published.csv ]]; then sources+=(--reference "$data/published.csv"); fi

mkdir -p "$out"
# shellcheck disable=SC2016
"$pdsp" bench "${sources[@]}" --generate "n=100 s=5,10,15,20 seed=1..$instances" -p 10% \
  --external 'cplex="$PDSP_PYTHON" "$PDSP_PEERS/cplex_peer.py"' \
  --external 'scip="$PDSP_PYTHON" "$PDSP_PEERS/scip_peer.py"' \
  --methods "${METHODS:-paper@highs,lazy@highs,native,glover@highs}" \
  --threads 1 --time-limit "${TIME_LIMIT:-15}" --jobs "${JOBS:-2}" -o "$out/results.csv" >&2

"$pdsp" report "$out/results.csv" --baseline cplex -q -o "$out/report.html" -o "$out/report.md"
# The opening lines, with the verdict and any warnings, and then the table by size.
awk '/^#/ { show = NR == 1 || $0 == "## By size"; next } show' "$out/report.md" | cat -s
echo "the whole report is $out/report.html" >&2
