"""Runs a baseline with every core, and adds its peak memory above the idle process to what it prints.

usage: measure.py <script> solve|spectrum '<params json>'
"""
import json
import resource
import runpy
import sys

import scipy.fft


def peak_bytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


script, task, params = sys.argv[1:]
baseline = runpy.run_path(script)
idle = peak_bytes()
with scipy.fft.set_workers(-1):
    given = {**baseline["DEFAULTS"], **json.loads(params)}
    result = baseline["run"](task, given) if "run" in baseline else baseline[task](given)
print(json.dumps({**result, "bytes": peak_bytes() - idle}))
