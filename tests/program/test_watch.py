"""Instruments that answer politely and wrongly, on real ptys, and people who step in."""

import os
import pty
import socket
import unittest

import instruments
from harness import NO_LOADING, PATIENCE, LabCase
from instruments import Station

EXCHANGED = {"3: [T1], 4: [T2]": "3: [T2], 4: [T1]"}


class Offset(Station):
    """Its barometer reads 100 hPa too high."""

    def answer(self, command):
        true = f"{(instruments.PASCAL - 3) / 100:.3f}"
        return super().answer(command).replace(true, "1049.970")


class Lies(LabCase):
    def test_weights_that_change_places_while_it_is_down(self):
        owed = self.at_reading(10, lambda: b"")
        process = self.start("run", self.scheme())
        self.assertTrue(owed.wait(PATIENCE))
        process.close()
        self.comparator.places.update({3: ["T2"], 4: ["T1"]})
        self.assertIn("positions 3 and 4 look exchanged", self.borda("resume", status=1).stderr)
        self.comparator.places.update({3: ["T1"], 4: ["T2"]})
        self.assert_truth(self.json("resume"))

    def test_a_balance_that_repeats_one_value(self):
        def freeze():
            self.comparator.indication_mg = lambda: -146.5

        self.at_reading(5, freeze)
        self.assertIn("looks frozen", self.borda("run", self.scheme(), status=1).stderr)
        self.assertLessEqual(self.comparator.commands.count("S"), 4 + 2 * 4)

    def test_a_turntable_that_no_longer_turns(self):
        self.at_reading(
            5, lambda: self.comparator.places.update(dict.fromkeys(range(1, 5), ["K1"]))
        )
        self.assertIn("no longer turns", self.borda("run", self.scheme(), status=1).stderr)
        self.assertEqual(self.sql("SELECT * FROM readings WHERE cycle AND NOT voided"), [])

    def test_one_comparator_under_two_names(self):
        daemon = self.daemon()
        device = {self.comparator.port: os.path.realpath(self.comparator.port)}
        with self.comparator.lock:
            self.borda("submit", self.scheme())
            self.borda("submit", self.scheme({**device, **EXCHANGED}, "second.yaml"))
        self.assert_truth(self.json("wait", 1))
        daemon.expect("run 2: waiting for the operator")
        self.comparator.places.update({3: ["T2"], 4: ["T1"]})
        self.borda("confirm")
        self.assert_truth(self.json("wait", 2))

    def test_one_comparator_on_another_port_is_known_by_its_serial_number(self):
        daemon = self.daemon()
        other = self.device(instruments.Comparator, "other")
        self.borda("submit", self.scheme(EXCHANGED, "second.yaml", other), "--at", "+1 h")
        self.borda("submit", self.scheme())
        self.borda("wait", 2)
        daemon.close()
        self.assertIn("the operator is needed", self.borda("resume", 1, status=1).stderr)

    def test_two_stations_far_apart_stop_a_start_at_the_terminal(self):
        second = f'    second: {{driver: vaisala, port: "{self.device(Offset).port}"}}\n'
        scheme = self.scheme({"  weights:": second + "  weights:", "[ptu300]": "[ptu300, second]"})
        self.assertIn("that of second is 1049.97 hPa", self.borda("run", scheme, status=1).stderr)
        self.assertNotIn("S", self.comparator.commands)

    def test_earlier_runs_say_what_air_is_usual(self):
        self.borda("run", self.scheme())
        self.station = self.device(Offset)
        self.assertIn(
            "the usual value at this site is 950.00 hPa",
            self.borda("run", self.scheme(), status=1).stderr,
        )


class People(LabCase):
    def test_loads_now_for_a_later_start(self):
        daemon = self.daemon()
        queued = self.borda("submit", self.scheme(NO_LOADING), "--at", "+1 h")
        self.assertIn("borda confirm 1", queued.stderr)
        lines = [line.split() for line in self.borda("status").stdout.splitlines()]
        self.comparator.places = {int(w[1][0]): [w[2]] for w in lines if w[0] == "position"}
        self.borda("confirm")
        daemon.expect("waiting for its start time")
        daemon.close()
        self.daemon().expect("waiting for its start time")
        self.borda("submit", self.scheme())
        waits = [run["waiting_for"][:14] for run in self.json("status")["runs"]]
        self.assertEqual(waits, ["its start time", "run 1"])
        self.assertEqual(self.comparator.commands.count("S"), 4)

    def test_abort_asks_at_a_terminal_and_nothing_then_advises_resume(self):
        self.daemon()
        owed = self.at_reading(10, lambda: b"")
        self.borda("submit", self.scheme())
        self.assertTrue(owed.wait(PATIENCE))
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        for answer, ending in ((b"\n", (1, "")), (b"y\n", (0, "Run 1 is aborted.\n"))):
            process = self.start("abort", stdin=terminal)
            process.expect("Abort it?")
            os.write(keyboard, answer)
            self.assertEqual(process.finish(), ending)
        self.assertNotIn("resume", self.borda("solve", "--run", 1, status=1).stderr)

    def test_any_number_of_tails_leave_room_for_status(self):
        self.daemon()
        answers = []
        for _ in range(130):
            client = socket.socket(socket.AF_UNIX)
            self.addCleanup(client.close)
            client.settimeout(PATIENCE)
            client.connect(str(self.folder / "borda.sock"))
            client.sendall(b'{"command": "tail"}\n')
            answers.append(client.recv(4096))
        self.assertEqual(sum(b"128 'tail' clients already" in one for one in answers), 2)
        self.assertIn("Idle", self.borda("status").stdout)


if __name__ == "__main__":
    unittest.main()
