"""A long solution holds nobody up. The tests go by the order of events, and time nothing."""

import signal
import unittest

from harness import PATIENCE, PROJECT, LabCase

# Many seconds of work, where all else here takes a fraction of one. No test waits for it.
HEAVY = {"settle: 0 s": "settle: 0 s\nmonte_carlo: 10000000"}
TO_A_TARGET = {"cycles: 2": "target: {u: 1 mg, within: 1 h, least_cycles: 2}"}


class HeavyWork(LabCase):
    def stages(self):
        return {run["run"]: run.get("stage") for run in self.json("status")["runs"]}

    def test_the_next_run_on_the_comparator_is_submitted_steered_and_solved_meanwhile(self):
        daemon = self.daemon()
        self.borda("submit", self.scheme(HEAVY))
        daemon.expect("run 1: all is measured")
        self.borda("submit", self.scheme(TO_A_TARGET))
        self.assert_truth(self.json("wait", 2))
        self.assertEqual(self.sql("SELECT run FROM events WHERE label = 'enough'"), [(2,)])
        self.assertEqual(self.stages(), {1: "solving"})

        self.assertIn("being solved", self.borda("pause", 1, status=2).stderr)
        self.assertEqual(self.json("abort")["state"], "aborted")

    def test_so_is_the_next_simulation(self):
        self.daemon()
        self.borda("submit", self.scheme(HEAVY), "--simulate")
        self.borda("submit", PROJECT / "config/by-hand.yaml", "--simulate")
        self.borda("wait", 2)
        self.assertEqual(self.stages(), {1: "solving"})

    def test_waiting_for_the_last_repeat_waits_for_the_solutions_before_it(self):
        self.daemon()
        some_trials = {"settle: 0 s": "settle: 0 s\nmonte_carlo: 200000"}
        owed = self.at_reading(1, lambda: b"")
        self.borda("submit", self.scheme(some_trials), "--repeat", 2)
        self.assertTrue(owed.wait(PATIENCE))
        self.borda("pause", 1)  # Before its first reading, so that the second passes it.
        self.borda("wait", 2)
        self.borda("continue", 1)
        while self.stages().get(1, "solving") != "solving":
            pass
        self.borda("wait", 2)
        self.assertEqual(self.stages(), {})

    def test_a_daemon_stops_at_once_and_the_next_one_solves_without_the_comparator(self):
        daemon = self.daemon()
        self.borda("submit", self.scheme(HEAVY))
        daemon.expect("run 1: all is measured")
        daemon.popen.terminate()
        self.assertEqual(daemon.finish()[0], 0)
        self.assertEqual(self.json("runs")["runs"][0]["state"], "measured")

        self.daemon()
        self.borda("submit", self.scheme())
        self.assert_truth(self.json("wait", 2))
        self.assertEqual(self.stages(), {1: "solving"})

    def test_ctrl_c_ends_a_solution_in_the_foreground_and_loses_no_reading(self):
        process = self.start("run", self.scheme(HEAVY))
        process.expect("all is measured")
        process.popen.send_signal(signal.SIGINT)
        self.assertEqual(process.finish(), (1, ""))
        self.assertIn("borda resume 1", process.log)
        self.assertEqual(self.json("runs")["runs"][0]["state"], "measured")


if __name__ == "__main__":
    unittest.main()
