"""Times pandas' to_csv on the table in a CSV file. Reading it is not timed, and the copy is not flushed to the disk."""

import json
import os
import sys
import time

import pandas

table = pandas.read_csv(sys.argv[1], float_precision="round_trip")
copy = sys.argv[1] + ".copy"
wall, cpu = time.perf_counter(), time.process_time()
table.to_csv(copy, index=False)
print(json.dumps({"seconds": time.perf_counter() - wall, "cpuSeconds": time.process_time() - cpu}))
os.remove(copy)
