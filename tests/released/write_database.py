"""Freezes a release: BORDA=<its program> write_database.py FOLDER.

It writes borda.db, with the runs that tests/program/released.py lists, and printed.json, with
what the release said of that database. A folder that has been committed is never written again.
"""

import json
import pathlib
import signal
import sys

HERE = pathlib.Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "program"))

from harness import PATIENCE, PROJECT, SCHEME
from released import ReleasedLab

TEXT = SCHEME.format(**ReleasedLab.ports)
# All pairs of the four kilograms, by their name in the catalogue.
BY_NAME = {TEXT[TEXT.index("comparisons:") :]: "design: A.1.2\nweights: [K1, K2, T1, T2]\n"}
SPARSE = {"interval: 200 ms": "interval: 20 s"}
EXPIRED = {"stale_after: 60 s": "stale_after: 60 s\n      calibrated_until: 2026-01-31"}


class Writer(ReleasedLab):
    def example(self, name, changes=None):
        return self.write(name, (PROJECT / "config" / name).read_text(), changes).name

    def real(self, name, changes):
        return self.write(name, TEXT, {**SPARSE, **changes}).name

    def measure(self):
        self.borda("run", self.real("design.yaml", {**BY_NAME, **EXPIRED}))
        self.borda("history", "--accept", 1)

        self.example("microbalance-lab.yaml", {"interval: 30 s": "interval: 15 min"})
        one_series = {"settle: 20 s": "settle: 20 s\nseries: 1"}
        self.borda("run", self.example("microbalance-5g.yaml", one_series), "--simulate")

        self.example("lab.yaml", {"interval: 10 s": "interval: 5 min"})
        brief = {"groups: 2": "groups: 1", "cycles: 10": "cycles: 2", "45 min": "5 min"}
        self.borda("run", self.example("aerostatic.yaml", brief), "--simulate")
        self.borda(
            "run", self.example("assessment.yaml", {"cycles: 10": "cycles: 3"}), "--simulate"
        )

        self.example("decade-lab.yaml")
        typed = (PROJECT / "config/decade-typed.yaml").read_text()
        typed += "monte_carlo: 20000\ncertificate: {measured: 2026-03-31}\n"
        self.borda("history", "--accept", self.write("typed.yaml", typed).name)

        target = {
            "cycles: 2": "target: {u: 0.6 µg, of: repeatability, within: 9 h}\npre_cycles: 1",
            "settle: 0 s": "settle: 30 s\ncentring: 1\nstart_delay: 10 min\nadjust_every: 2 h",
            "interval: 20 s": "interval: 10 min",
            "stale_after: 60 s": "stale_after: 1 h",
            "cycle: ABBA": "cycle: RTR",
        }
        self.borda("run", self.real("target.yaml", target), "--simulate")

        wrong_check = {"1 kg - 0.145 mg": "1 kg - 0.345 mg"}
        self.borda("run", self.real("failing.yaml", wrong_check), status=3)

    def leave_unfinished(self):
        with self.comparator.lock:
            process = self.start("run", self.real("killed.yaml", BY_NAME))
            self.at_reading(31, lambda: process.popen.send_signal(signal.SIGKILL) or b"")
        self.assertEqual(process.finish()[0], -signal.SIGKILL)

    def queue_one(self):
        daemon = self.start("daemon")
        daemon.expect("is listening")
        self.borda("submit", self.example("by-hand.yaml"), "--simulate", "--at", "+1 h")
        self.borda("pause", 8)
        daemon.popen.terminate()
        daemon.popen.wait(PATIENCE)

    def freeze(self, folder):
        self.measure()
        self.queue_one()
        self.leave_unfinished()
        printed = {
            "runs": self.json("runs"),
            "verify": self.json("verify"),
            "history": self.json("history"),
            "views": self.views(),
        }
        self.borda("backup", folder / "borda.db")
        (folder / "printed.json").write_text(json.dumps(printed, indent=1) + "\n")


destination = pathlib.Path(sys.argv[1]).resolve()
writer = Writer()
writer.setUp()
try:
    writer.freeze(destination)
finally:
    writer.doCleanups()
