"""The laboratory in which a released database was written, and in which its runs can go on."""

import hashlib
import json
import os

from harness import PROJECT, LabCase
from instruments import Station

RELEASE = PROJECT / "tests/released/0.1.0"
PRINTED = json.loads((RELEASE / "printed.json").read_text())

# The runs. Those on the Python instruments are real to Borda.
DESIGN = 1  # Real and accepted, with a design from the catalogue and an expired station.
MICROBALANCE = 2  # Simulated, on a load table that the program made.
AEROSTATIC = 3  # Simulated.
ASSESSMENT = 4  # Simulated.
TYPED = 5  # Accepted, with Monte Carlo trials.
TO_A_TARGET = 6  # Simulated.
FAILING = 7  # Real, with a check weight that disagrees.
NEVER_BEGUN = 8  # Simulated, queued and paused.
KILLED = 9  # Real, and killed in its seventh cycle of twelve.
FINISHED = range(DESIGN, FAILING + 1)

# The columns that 0.1.0 promised.
VIEWS = {
    "readings": "run, seq, time_utc, instrument, raw, value_mg, monotonic_s, purpose, comparison, "
    "cycle, attempt, side, position, load, temperature_c, pressure_pa, humidity_percent, "
    "dew_point_c, co2_ppm, resistance_ohm, voided, simulated",
    "traffic": "run, seq, time_utc, monotonic_s, instrument, direction, raw",
    "events": "run, seq, time_utc, kind, label, instrument, comparison, cycle, attempt, text",
}


class ReleasedLab(LabCase):
    # A stored scheme names its ports for good. These are in the folder where Borda is started.
    ports = {"comparator": "/proc/self/cwd/comparator", "station": "/proc/self/cwd/station"}

    def setUp(self):
        super().setUp()
        self.station = self.device(Station, "station")
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)

    def views(self):
        """The number of rows in each view, and a digest of all of them."""
        found = {}
        for view, columns in VIEWS.items():
            rows = self.sql(f"SELECT {columns} FROM {view} ORDER BY run, seq")
            found[view] = [len(rows), hashlib.sha256(repr(rows).encode()).hexdigest()]
        return found
