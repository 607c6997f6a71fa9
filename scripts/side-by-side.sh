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

planar=("$data"/GKD-d/GKD_d_[1-5]_n{100,500}_coor.txt)
others=(--generate "n=100 s=5,10,15,20 seed=1..$instances")
for k in $(seq "$instances"); do others+=("$data/GKD-c/GKD-c_${k}_n500_m50.txt"); done
common=(-p 10% --threads 1 --time-limit "${TIME_LIMIT:-15}" --jobs "${JOBS:-2}" -o "$out/results.csv")
if [[ -f $data/published.csv ]]; then common+=(--reference "$data/published.csv"); fi
# shellcheck disable=SC2016
peers=(--external 'cplex="$PDSP_PYTHON" "$PDSP_PEERS/cplex_peer.py"' --external 'scip="$PDSP_PYTHON" "$PDSP_PEERS/scip_peer.py"')

# Runs that take milliseconds are repeated, since one stall of the machine would multiply their time.
mkdir -p "$out"
{
  "$pdsp" bench "${common[@]}" "${planar[@]}" "${peers[@]}" --methods paper@highs,lazy@highs,native --repeats 5
  "$pdsp" bench "${common[@]}" "${others[@]}" --methods lazy@highs,native --repeats 5
  "$pdsp" bench "${common[@]}" "${others[@]}" "${peers[@]}" --methods paper@highs,glover@highs
  "$pdsp" bench "${common[@]}" "${planar[@]}" --methods glover@highs
} >&2

"$pdsp" report "$out/results.csv" --baseline cplex -q -o "$out/report.html" -o "$out/report.md"
# The opening lines, with the verdict and any warnings, and then the table by size.
awk '/^#/ { show = NR == 1 || $0 == "## By size"; next } show' "$out/report.md" | cat -s
echo "the whole report is $out/report.html" >&2
