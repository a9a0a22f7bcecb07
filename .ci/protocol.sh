#!/usr/bin/env bash
# protocol.sh FOLDER: the NumPy sample passes mvga check, fails it with the paper's misprint, and agrees with mvga cases.
set -euxo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
mvga() { dotnet "$root/src/Mvga.Tool/bin/Debug/net10.0/Mvga.Tool.dll" "$@"; }

# Debian's NumPy belongs to Debian's Python.
export PATH="$1/python:$PATH" OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1
mkdir -p "$1/python"
ln -sf /usr/bin/python3 "$1/python/python3"
cd "$root"

mvga check --count 20 --without chosen-terms -- python3 samples/numpy/arnoldi.py

if verdict=$(mvga check --count 2 --without chosen-terms -- python3 samples/numpy/arnoldi.py --misprint); then
    exit 1
fi
grep "should be 0, but is" <<<"$verdict"

cd "$1"

mvga cases --count 3 --digits 50 --without exact-rows --out cases.jsonl

mvga cases --without chosen-terms >>cases.jsonl
PYTHONPATH="$root/samples/numpy" python3 - <<'PYTHON'
import json
import numpy as np
from arnoldi import Fit

cases = [case for case in map(json.loads, open("cases.jsonl")) if "ChosenTerms" not in case["case"]]
assert len(cases) >= 10
for case in cases:
    fit = Fit([tuple(term) for term in case["terms"]], case["conditions"])
    for found, name in (fit.r, "R"), (fit.c, "coefficients"):
        assert np.all(np.abs(found - case[name]).max(axis=0) <= 1e-7 * np.abs(case[name]).max(axis=0)), (case["case"], name)
PYTHON
