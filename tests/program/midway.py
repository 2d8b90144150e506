"""A run that stands still in the middle, so that it can be looked at."""

import threading
import time

from harness import PATIENCE, LabCase

# The load check has 4 readings, and each comparison 8.
THIRD_COMPARISON = 4 + 2 * 8 + 2


class MidwayCase(LabCase):
    def setUp(self):
        super().setUp()
        self.page = self.folder / "borda-reports/run-1.html"

    def hold_at(self, reading=THIRD_COMPARISON):
        """The comparator answers that reading only when the event that this gives is set."""
        go_on = threading.Event()
        self.addCleanup(go_on.set)
        self.at_reading(reading, lambda: go_on.wait(PATIENCE) and None)
        return go_on

    def held_scheme(self, changes=None):
        return self.scheme({"1 µg, timeout: 20 s": "1 µg, timeout: 5 min", **(changes or {})})

    def until(self, look):
        """What `look` gives, as soon as that is true."""
        deadline = time.monotonic() + PATIENCE
        while not (seen := look()):
            self.assertLess(time.monotonic(), deadline)
        return seen

    def page_with(self, words):
        self.until(lambda: self.page.exists() and words in self.page.read_text())
        return self.page.read_text()
