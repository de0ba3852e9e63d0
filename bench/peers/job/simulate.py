"""The whole job of `disaster-mc simulate`, on one thread: python3 simulate.py numpy|numba < job.json

The input holds a checked `scenario`, and its disaster `sizes` as `values` and `weights`. The output is one line of
JSON: `results`, as disaster-mc names them, and the `seconds` and `cpuSeconds` that paths and statistics took.
Imports, solving the model and compilation are not timed.
"""
import importlib
import json
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # must precede the NumPy import

import numpy as np

from economies import ECONOMIES
from summary import Summary


def simulate(economy, loops, paths):
    rng = np.random.Generator(np.random.SFC64(1))
    summary = Summary(loops, economy.years)
    chunk = loops.CHUNKS[economy.time]
    for first in range(0, paths, chunk):
        summary.add(*economy.draw(min(chunk, paths - first), rng))
    return summary.results()


def main():
    loops = importlib.import_module(f"{sys.argv[1]}_loops")
    job = json.load(sys.stdin)
    scenario = job["scenario"]
    economy = ECONOMIES[scenario["economy"]["type"]](scenario, job.get("sizes"), loops)
    with np.errstate(invalid="ignore", divide="ignore"):  # a path with no disaster has no skewness of disasters
        simulate(economy, loops, 1024)
        wall, cpu = time.perf_counter(), time.process_time()
        results = simulate(economy, loops, scenario["simulation"]["paths"])
    print(json.dumps({"seconds": time.perf_counter() - wall, "cpuSeconds": time.process_time() - cpu, "results": results}))


if __name__ == "__main__":
    main()
