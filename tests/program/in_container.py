"""What test_service.py runs inside its container. It starts and kills the real service."""

import os
import subprocess
import unittest

from harness import PATIENCE, LabCase
from instruments import Comparator


def systemctl(*arguments):
    done = subprocess.run(["systemctl", *arguments], check=True, stdout=subprocess.PIPE, text=True)
    return done.stdout


@unittest.skipUnless(os.environ.get("BORDA_IN_CONTAINER"), "is only for the container")
class InContainer(LabCase):
    program = "/opt/borda"

    def test_the_service(self):
        self.places = []
        self.folder.chmod(0o755)  # It is the home of every user here.
        member = ("setpriv", "--reuid=65534", "--regid=borda", "--clear-groups")
        self.comparator = self.device(Comparator)  # The unit may open no pty.
        systemctl("start", "borda")
        owed = self.at_reading(14, lambda: b"")
        self.borda("submit", self.scheme())
        self.assertTrue(owed.wait(PATIENCE))
        resumed = self.at_reading(1, lambda: None)
        systemctl("kill", "--signal=KILL", "borda")
        self.assertTrue(resumed.wait(PATIENCE))
        result = self.json("wait", 1)
        self.assert_truth(result)
        self.assertEqual(len(result["voided_cycles"]), 1)
        self.assertEqual(systemctl("show", "--value", "--property=NRestarts", "borda"), "1\n")

        self.borda("backup", self.folder / "copy.db")
        systemctl("stop", "borda")
        self.assertIn("Verdict: PASS", self.borda("solve", "--run", 1, under=member).stdout)
        self.assertIn("systemctl start borda", self.borda("status", under=member, status=1).stderr)

        self.assertEqual(self.json("restore", self.folder / "copy.db")["next_run"], 2)
        systemctl("start", "borda")
        self.assertEqual(self.json("submit", self.scheme()), {"run": 2})
        self.assert_truth(self.json("wait", 2))


if __name__ == "__main__":
    unittest.main()
