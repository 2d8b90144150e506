"""Simulates the jobs of config/job many times, with the certificates' errors drawn anew."""

import collections
import concurrent.futures
import json
import pathlib
import shutil
import statistics
import subprocess
import sys
import tempfile
import time

PROJECT = pathlib.Path(__file__).resolve().parents[2]
COUNT = 400
MOST_SECONDS = 10


def simulate(folder, name, seed=None):
    """Its result, and the seconds that it took. With a seed it writes no reports."""
    place = pathlib.Path(tempfile.mkdtemp(dir=folder))
    command = [PROJECT / "build/borda", "run", "--simulate", "--json", "--db", place / "borda.db"]
    file = folder / name
    if seed is not None:
        text = file.read_text(encoding="utf-8")
        file = folder / f"{seed}-{name}"
        file.write_text(f"{text}simulation: {{seed: {seed}, draw_errors: true}}\n", "utf-8")
        command += ["--config", folder / "quiet.yaml"]
    start = time.perf_counter()
    done = subprocess.run([*command, file], capture_output=True, check=False)
    seconds = time.perf_counter() - start
    shutil.rmtree(place)
    return json.loads(done.stdout), seconds


def is_covered(weight):
    error = weight["mass_correction_mg"] - weight["planted_correction_mg"]
    return abs(error) <= weight["mass_expanded_u_mg"]


def measure(folder, name):
    seconds = statistics.median(simulate(folder, name)[1] for _ in range(5))
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        # A simulation uses the few seeds that follow its own.
        results = list(pool.map(lambda i: simulate(folder, name, 10 * i)[0], range(COUNT)))
    sets = [[one for one in result["weights"] if one["role"] == "unknown"] for result in results]
    covered = statistics.mean(is_covered(one) for weights in sets for one in weights)
    missed = sum(not all(one["oiml"]["uncertainty_ok"] for one in weights) for weights in sets)
    warnings = collections.Counter(
        code
        for result in results
        for code in {one["code"] for one in result["findings"] if one["severity"] == "warning"}
    )
    failed = sum(result["verdict"] != "pass" for result in results)
    print(f"{name}: {seconds:.2f} s with its reports. Of {COUNT} jobs:")
    print(f"  {failed} fail; {missed} have a U that is too large for its class")
    print(f"  {covered:.1%} of the masses lie within U; warnings: {dict(warnings)}")
    return seconds < MOST_SECONDS


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as top:
        copy = pathlib.Path(shutil.copytree(PROJECT / "config/job", pathlib.Path(top) / "job"))
        (copy / "quiet.yaml").write_text("reports: {formats: []}\n", "utf-8")
        met = [measure(copy, name) for name in ("customer-set.yaml", "mass-scale.yaml")]
    sys.exit(0 if all(met) else 1)
