"""Real signals, real ptys and a real database."""

import json
import resource
import shutil
import signal
import sqlite3
import unittest

from harness import PATIENCE, LabCase

READINGS = "SELECT seq, time_utc, raw FROM readings WHERE instrument = 'ax1006' ORDER BY seq"


class Recovery(LabCase):
    def signal_at_reading(self, number, how, *arguments):
        """Starts the program, and signals it while that reading is owed."""
        with self.comparator.lock:
            process = self.start(*arguments)
            self.at_reading(number, lambda: process.popen.send_signal(how) or b"")
        return process

    def test_kill_9_in_every_place_of_a_cycle(self):
        kept, asked = [], 0
        for number, arguments in [(2, ["run", self.scheme()])] + [
            (n, ["resume"]) for n in range(5, 9)
        ]:
            process = self.signal_at_reading(number, signal.SIGKILL, *arguments)
            self.assertEqual(process.finish()[0], -signal.SIGKILL, process.log)
            self.assertEqual(self.comparator.level, "weighing")
            self.comparator.zero_mg += 0.7  # A spliced cycle would be far off.
            now, asked = self.sql(READINGS), asked + number - 1
            self.assertEqual(now[: len(kept)], kept)
            self.assertEqual(len(now), asked, "every reading that was answered is stored, once")
            kept = now
        self.assertEqual(self.json("runs")["runs"][0]["state"], "interrupted")
        self.assertIn("not complete", self.borda("solve", "--run", 1, status=1).stderr)

        result = self.json("resume")
        self.assert_truth(result)
        self.assertEqual(self.sql(READINGS)[: len(kept)], kept)
        self.assertEqual(len(result["voided_cycles"]), 3)
        counted = "SELECT count(*) FROM readings WHERE purpose = 'cycle' AND NOT voided"
        self.assertEqual(self.sql(counted), [(4 * 2 * 4,)])
        self.borda("verify")

    def test_sigterm_and_ctrl_c_lift_the_load_and_leave_the_run_resumable(self):
        for how, arguments in (
            (signal.SIGTERM, ["run", self.scheme()]),
            (signal.SIGINT, ["resume"]),
        ):
            process = self.signal_at_reading(11, how, *arguments)
            self.assertEqual(process.finish(), (1, ""))
            self.assertIn("borda resume 1", process.log)
            self.assertEqual(self.comparator.level, "top")
        self.assert_truth(self.json("resume", 1))
        self.assertIn("no run", self.borda("resume", status=2).stderr)

    def test_a_second_signal_does_not_stop_the_lifting(self):
        process = self.signal_at_reading(7, signal.SIGINT, "run", self.scheme())
        first = self.comparator.before_command
        self.comparator.before_command = lambda command: (
            process.popen.terminate()
            if command == "LIFT" and self.comparator.commands.count("S") == 7
            else first(command)
        )
        self.assertEqual(process.finish()[0], 1)
        self.assertEqual(self.comparator.level, "top")
        self.assertEqual(
            self.sql("SELECT label FROM events ORDER BY seq DESC LIMIT 1"), [("interrupted",)]
        )

    def test_a_closed_terminal_does_not_end_the_run(self):
        with self.comparator.lock:
            process = self.start("run", self.scheme(), "--json")
            self.at_reading(7, lambda: process.popen.send_signal(signal.SIGHUP))
        self.assert_truth(json.loads(process.finish()[1]))

    def test_an_adapter_that_returns_under_another_name(self):
        self.at_reading(10, lambda: self.comparator.replug() or b"")
        result = self.json("run", self.scheme())
        self.assert_truth(result)
        self.assertEqual(len(result["voided_cycles"]), 1)

    def test_another_balance_after_the_adapter_returns(self):
        def swap():
            self.comparator.replug()
            self.comparator.serial_number = "42"
            self.comparator.commands.clear()
            return b""

        self.at_reading(10, swap)
        self.assertIn("serial number '42'", self.borda("run", self.scheme(), status=1).stderr)
        self.assertEqual(set(self.comparator.commands), {"@"})

    def test_a_dropped_tcp_link_to_the_station(self):
        def drop(command):
            if self.station.commands.count("SEND") == 2 and command == "SEND":
                self.station.hang_up()

        self.station.before_command = drop
        self.assert_truth(self.json("run", self.scheme({"settle: 0 s": "settle: 20 ms"})))
        self.assertEqual(self.station.commands.count("?"), 2)

    def test_a_port_is_locked_against_a_second_user(self):
        waiting = self.at_reading(5, lambda: b"")
        self.start("run", self.scheme())
        self.assertTrue(waiting.wait(PATIENCE))
        self.assertIn("in use by another Borda", self.borda("run", self.scheme(), status=1).stderr)

        heard = len(self.comparator.commands)
        self.places = ["--db", self.folder / "second.db"]
        second = self.scheme(
            {self.station.port: self.device(type(self.station)).port}, "second.yaml"
        )
        self.assertIn("the port is in use", self.borda("run", second, status=1).stderr)
        self.assertEqual(len(self.comparator.commands), heard)

    def test_a_full_disk_stops_the_run_with_an_empty_pan(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

        scheme = self.scheme({"settle: 0 s": "settle: 0 s\nguards: {retry_for: 0 s}"})
        done = self.borda("run", scheme, status=1, preexec_fn=limit)
        self.assertIn("the journal cannot be written", done.stderr)
        self.assertEqual(self.comparator.level, "top")
        self.assertIn(self.comparator.commands.count("S"), range(2, 30))
        self.assert_truth(self.json("resume"))

    def test_a_reader_that_holds_its_transaction_delays_nothing(self):
        reader = sqlite3.connect(self.db, check_same_thread=False, isolation_level=None)
        self.addCleanup(reader.close)
        self.at_reading(5, lambda: reader.executescript("BEGIN; SELECT * FROM readings") and None)
        result = self.json("run", self.scheme())
        self.assert_truth(result)
        self.assertEqual(result["voided_cycles"], [])
        self.assertEqual(reader.execute("SELECT count(value_mg) FROM readings").fetchone(), (4,))

    def test_a_backup_of_a_live_run_can_be_resumed(self):
        waiting = self.at_reading(15, lambda: b"")
        process = self.start("run", self.scheme())
        self.assertTrue(waiting.wait(PATIENCE))
        self.borda("backup", self.folder / "copy.db")
        self.assertIn(
            "exists already", self.borda("backup", self.folder / "copy.db", status=2).stderr
        )
        process.close()

        (self.folder / "elsewhere").mkdir()
        self.db = shutil.move(self.folder / "copy.db", self.folder / "elsewhere")
        self.places = ["--db", self.db]
        self.assertEqual(len(self.sql(READINGS)), 14)
        self.borda("verify")
        self.assert_truth(self.json("resume"))


if __name__ == "__main__":
    unittest.main()
