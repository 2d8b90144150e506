"""The bare loop's job as a PyMeasure procedure: pymeasure_job.py PORT FILE READINGS.

PyMeasure appends to a CSV file and does not sync it, so this does.
"""

import os
import sys

from pymeasure.adapters import SerialAdapter
from pymeasure.experiment import Procedure, Results, Worker
from pymeasure.instruments import Instrument

PORT, FILE, READINGS = sys.argv[1:]


class LineAdapter(SerialAdapter):
    """The adapter as shipped reads until its timeout."""

    def read(self):
        return self.connection.readline().decode()


class Weighing(Procedure):
    DATA_COLUMNS = ["raw"]

    def execute(self):
        comparator = Instrument(LineAdapter(PORT, timeout=20), "comparator", includeSCPI=False)
        with open(FILE) as results:
            for i in range(int(READINGS)):
                for move in ("MOVE1" if i % 4 < 2 else "MOVE2", "SINK"):
                    comparator.ask(f"{move}\r\n")
                    comparator.ask("STATUS\r\n")
                self.emit("results", {"raw": comparator.ask("S\r\n").strip()})
                os.fdatasync(results.fileno())


worker = Worker(Results(Weighing(), FILE))
worker.start()
worker.join(timeout=600)
