"""What others wait for while the daemon solves with ten million Monte Carlo trials; its memory."""

import json
import pathlib
import time

from daemon_process import daemon, peak_mb
from timing import BORDA, PROJECT, judge, output_of, scratch, seconds_of

CONFIG = PROJECT / "config"


def is_solving(places):
    runs = json.loads(output_of(BORDA, "status", "--json", *places))["runs"]
    return bool(runs) and (runs[0]["run"], runs[0].get("stage")) == (1, "solving")


with scratch() as name, daemon(pathlib.Path(name)) as (process, places):
    heavy = pathlib.Path(name) / "heavy.yaml"
    night = (CONFIG / "night.yaml").read_text().replace("lab.yaml", str(CONFIG / "lab.yaml"))
    heavy.write_text(night + "monte_carlo: 10000000\n")
    output_of(BORDA, "submit", heavy, "--simulate", *places)
    while not is_solving(places):
        pass
    began = time.perf_counter()
    submit = seconds_of(BORDA, "submit", CONFIG / "by-hand.yaml", "--simulate", *places)
    other_run = submit + seconds_of(BORDA, "wait", 2, *places)
    meanwhile = is_solving(places)
    output_of(BORDA, "wait", 1, *places)
    print(f"the solution takes {time.perf_counter() - began:.1f} s")
    print(f"meanwhile, 'submit' takes {submit:.3f} s, and that run ends after {other_run:.3f} s")
    peak = peak_mb(process)
    print(f"peak memory: {peak:.1f} MB")
judge({"the other run ends first": meanwhile, "under 100 MB": peak < 100})
