#!/usr/bin/env bash
# Builds an sdist and a wheel from it. Then solves Leduc with that wheel, away from the checkout and with no Go on PATH.
# The argument is a Python that has the packages build and pip.
set -euo pipefail
python=$1
away=$(mktemp -d)
trap 'rm -rf "$away"' EXIT

"$python" -m build --outdir "$away" "$(dirname "$0")/.."
"$python" -m venv --without-pip "$away/venv"
"$python" -m pip --python "$away/venv/bin/python" install --quiet --no-compile --only-binary :all: "$away"/efgc-*.whl

cd "$away"
env PATH="$away/venv/bin" python -I -c '
import efgc, subprocess

result = efgc.load("leduc").solve(gap=1e-9, output="leduc.json")
assert abs(result.value + 0.0780714797938) < 1e-9, result
subprocess.run(["efgc", "eval", "leduc", "leduc.json"], check=True)
'
