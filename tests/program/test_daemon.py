"""The daemon, its clients, its notices and systemd."""

import contextlib
import json
import os
import shutil
import signal
import socket
import stat
import subprocess
import sys
import threading
import unittest

from harness import BORDA, NO_LOADING, PATIENCE, PROJECT, LabCase
from instruments import Comparator


class DaemonCase(LabCase):
    def connect(self):
        client = socket.socket(socket.AF_UNIX)
        self.addCleanup(client.close)
        client.settimeout(PATIENCE)
        client.connect(str(self.folder / "borda.sock"))
        return client

    def states(self):
        return [run["state"] for run in self.json("status")["runs"]]


class Queue(DaemonCase):
    def test_runs_on_one_comparator_go_in_turn_and_leak_nothing(self):
        daemon = self.daemon()
        self.assertEqual(self.json("submit", self.scheme()), {"run": 1})
        self.assert_truth(self.json("wait", 1))

        def descriptors():
            folder = f"/proc/{daemon.popen.pid}/fd"
            with self.connect() as client:  # Whoever came before has gone when this is answered.
                client.sendall(b'{"command": "tail"}\n')
                client.recv(1)
                names = [os.path.realpath(f"{folder}/{one}") for one in os.listdir(folder)]
            of_database = sum(name.endswith((".db", ".db-wal")) for name in names)
            return len(names) - of_database, of_database

        before = descriptors()
        self.assertEqual(self.json("submit", self.scheme(), "--repeat", 4)["runs"], [2, 3, 4, 5])
        self.assert_truth(self.json("wait", 5))
        after = descriptors()
        self.assertLessEqual(after[0], before[0])
        # SQLite keeps one for each reader that was open at the same time as others, to use again.
        self.assertLess(after[1] - before[1], 4, "one for each run")
        order = self.sql(
            "SELECT run FROM readings WHERE instrument = 'ax1006' ORDER BY monotonic_s"
        )
        self.assertEqual(order, sorted(order))
        self.assertEqual([run["verdict"] for run in self.json("runs")["runs"]], ["pass"] * 5)
        self.assertEqual(self.borda("wait", 3).stdout, self.borda("solve", "--run", 3).stdout)

    def test_two_comparators_go_side_by_side_and_share_the_station(self):
        other = self.device(Comparator, "other")
        both = threading.Barrier(2)
        for comparator in (self.comparator, other):
            self.at_reading(9, lambda: both.wait(PATIENCE) and None or None, comparator)
        self.daemon()
        self.borda("submit", self.scheme())
        self.borda("submit", self.scheme(name="other.yaml", comparator=other))
        for run in (1, 2):
            result = self.json("wait", run)
            self.assert_truth(result)
            self.assertEqual(result["voided_cycles"], [])
        self.assertEqual(self.station.commands.count("?"), 1)

    def test_run_and_queue_survive_kill_9(self):
        daemon = self.daemon()
        owed = self.at_reading(14, lambda: b"")
        self.borda("submit", self.scheme(), "--repeat", 3)
        self.assertTrue(owed.wait(PATIENCE))
        status = self.json("status")["runs"]
        self.assertEqual((status[0]["cycles_done"], status[0]["cycles"]), (2, 8))
        self.assertIn("finish_utc", status[0])
        self.assertEqual(status[1]["waiting_for"], "run 1")
        daemon.close()
        (self.folder / "night.yaml").unlink()

        self.daemon()
        self.assert_truth(self.json("wait", 3))
        self.assertEqual(len(self.json("wait", 1)["voided_cycles"]), 1)

    def test_sigterm_empties_the_pan_and_the_next_start_goes_on(self):
        daemon = self.daemon()
        self.at_reading(10, lambda: daemon.popen.terminate() or b"")
        self.borda("submit", self.scheme())
        self.assertEqual(daemon.finish()[0], 0)
        self.assertEqual(self.comparator.level, "top")
        self.assertFalse((self.folder / "borda.sock").exists())
        self.daemon()
        self.assert_truth(self.json("wait", 1))

    def test_pause_continue_and_abort(self):
        self.daemon()
        owed = self.at_reading(10, lambda: b"")
        self.borda("submit", self.scheme(), "--repeat", 2)
        self.assertTrue(owed.wait(PATIENCE))
        self.assertEqual(self.borda("pause").stdout, "Run 1 is paused.\n")
        self.assertEqual(self.comparator.level, "top")
        self.assertEqual(self.states(), ["paused", "queued"])
        for _ in range(2):
            self.assertEqual(self.json("abort", 2)["state"], "aborted")
        self.borda("continue")
        self.assert_truth(self.json("wait", 1))
        self.assertIn("aborted", self.borda("wait", 2, status=1).stderr)
        self.assertIn("no run 9", self.borda("wait", 9, status=2).stderr)
        self.assertIn("Idle", self.borda("status").stdout)

    def test_status_says_what_to_load_and_confirm_goes_on(self):
        daemon = self.daemon()
        self.assertIn("borda confirm", self.borda("submit", self.scheme(NO_LOADING)).stderr)
        daemon.expect("waiting for the operator")
        lines = [line.split() for line in self.borda("status").stdout.splitlines()]
        self.comparator.places = {int(w[1][0]): [w[2]] for w in lines if w[0] == "position"}
        self.borda("confirm")
        self.assert_truth(self.json("wait", 1))
        self.borda("confirm", status=2)

    def test_a_delayed_run_waits_and_lets_others_pass(self):
        self.daemon()
        self.borda("submit", self.scheme(), "--at", "2035-01-05 22:00")
        self.borda("submit", self.scheme(), "--at", "+300 ms")
        self.assert_truth(self.json("wait", 2))
        (waiting,) = self.json("status")["runs"]
        self.assertEqual(waiting["not_before_utc"][:16], "2035-01-05T22:00")
        self.assertIn(
            "in the past",
            self.borda("submit", self.scheme(), "--at", "2020-01-05 22:00", status=2).stderr,
        )

    def test_a_stuck_exchanger_holds_the_queue(self):
        self.daemon()
        fatal = b"FATAL ERROR: Light barriers not connected!\r\n"
        self.comparator.before_command = lambda command: fatal if command == "MOVE3" else None
        self.borda("submit", self.scheme(), "--repeat", 2)
        self.assertIn("Light barriers", self.borda("wait", 1, status=1).stderr)
        self.assertEqual(self.states(), ["stuck", "queued"])
        self.assertEqual(self.comparator.commands.count("MOVE3"), 1)
        self.comparator.before_command = lambda command: None
        self.borda("continue")
        self.assert_truth(self.json("wait", 2))

    def test_tail_follows_one_run_to_its_end(self):
        self.daemon()
        self.borda("submit", PROJECT / "config/by-hand.yaml", "--simulate")
        self.assertRegex(
            self.borda("tail", 1).stdout, r"run 1 \(simulated\): finished, verdict pass\n$"
        )

    def test_tail_says_how_many_lines_it_has_dropped(self):
        self.daemon()
        client = self.connect()
        client.sendall(b'{"command": "tail"}\n')
        lines = client.makefile(encoding="utf-8")
        self.addCleanup(lines.close)
        told = [json.loads(lines.readline())]
        # Over 2 MB of lines, which nobody reads meanwhile.
        long = self.scheme({"cycles: 2": "cycles: 150", "T1": "T" * 400, "200 ms": "30 s"})
        self.borda("submit", long, "--simulate")
        self.borda("wait", 1)
        while "dropped" not in told[-1]:
            told.append(json.loads(lines.readline()))
        self.assertIn(f"has dropped {told[-1]['dropped']} lines", told[-1]["line"])
        logged = (self.folder / "borda.log").read_text().splitlines()
        self.assertEqual(len(told) - 1 + told[-1]["dropped"], len(logged))

    def test_tail_is_not_misled_by_a_name_that_speaks_of_another_run(self):
        self.daemon()
        self.borda("submit", self.scheme())
        self.borda("wait", 1)
        self.borda("submit", self.scheme({"Four kilograms": '"Like run 1: later"'}), "--at", "+1 h")
        self.assertNotIn("Like run 1", self.borda("tail", 1).stdout)


class Socket(DaemonCase):
    def test_is_closed_to_others_and_there_is_no_other_listener(self):
        daemon = self.daemon()
        self.assertEqual(stat.S_IMODE((self.folder / "borda.sock").stat().st_mode), 0o660)
        # The connection of the client that waited for the daemon may be open still, or closing.
        with open("/proc/net/unix") as table:
            rows = [line.split() for line in table]
        connected_stream = ["0001", "03"]
        clients = {f"socket:[{row[6]}]" for row in rows if row[4:6] == connected_stream}
        folder = f"/proc/{daemon.popen.pid}/fd"
        links = set()
        for name in os.listdir(folder):
            with contextlib.suppress(FileNotFoundError):
                links.add(os.readlink(f"{folder}/{name}"))
        self.assertEqual(sum(link.startswith("socket:") for link in links - clients), 1)
        self.places[1] = self.folder / "second.db"
        self.assertIn("another daemon is there", self.borda("daemon", status=1).stderr)

    def test_stalled_and_malformed_clients_delay_no_reading(self):
        self.comparator.drift_mg = 0  # Under the sanitizers, simulations make the pace uneven.
        self.daemon()
        self.connect()
        self.connect().sendall(b'{"command": "sta')
        self.connect().sendall(b'{"command": "tail"}\n')  # And never reads.
        for request in (
            b"\xff\x00\n",
            b"[" * 100_000 + b"\n",
            b'{"command": 7}\n',
            b"x" * 5_000_000,
        ):
            client = self.connect()
            try:
                client.sendall(request)
            except BrokenPipeError:
                pass
            self.assertEqual(json.loads(client.recv(4096))["status"], 2)
        self.borda("submit", PROJECT / "config/night.yaml", "--simulate", "--repeat", 2)
        self.borda("submit", self.scheme())
        self.assert_truth(self.json("wait", 3))

    def test_clients_that_have_gone_keep_no_other_out(self):
        daemon = self.daemon()
        daemon.popen.send_signal(signal.SIGSTOP)  # As if it were busy.
        for _ in range(500):  # It serves 320 at a time.
            with self.connect() as gone:
                gone.sendall(b'{"command": "status"}\n')
        client = self.connect()
        client.sendall(b'{"command": "status"}\n')
        daemon.popen.send_signal(signal.SIGCONT)
        self.assertIs(json.loads(client.recv(4096))["idle"], True)

    def test_the_daemon_opens_no_file_on_a_clients_word(self):
        self.daemon()
        scheme = (PROJECT / "config/night.yaml").read_text()
        scheme = scheme.replace("lab: lab.yaml", f"lab: {PROJECT}/config/lab.yaml")
        files = {"main": {"path": "night.yaml", "hex": scheme.encode().hex()}, "named": {}}
        request = {"command": "submit", "repeat": 1, "simulate": True, "files": files}
        client = self.connect()
        client.sendall(json.dumps(request).encode() + b"\n")
        self.assertIn("did not come with the scheme", json.loads(client.recv(4096))["error"])

    def test_the_settings_restrict_the_ports(self):
        self.daemon(f'ports: ["{self.folder}/comp*", "tcp://localhost:*"]')
        other = self.device(Comparator, "other")
        refused = self.borda("submit", self.scheme(comparator=other), status=2)
        self.assertIn("which this daemon may not use", refused.stderr)
        self.assertEqual(self.json("submit", self.scheme()), {"run": 1})
        self.assert_truth(self.json("wait", 1))

    def test_a_client_says_when_there_is_no_daemon(self):
        self.assertIn("Start 'borda daemon'", self.borda("status", status=1).stderr)


class Telling(DaemonCase):
    def test_the_command_hears_of_each_event_without_a_shell(self):
        script = "import sys; print('heard', sys.argv[1], sys.stdin.read(), flush=True)"
        daemon = self.daemon(
            "notify: " + json.dumps({"command": [sys.executable, "-c", script, "$HOME;"]})
        )

        def heard():
            return json.loads(daemon.expect("heard $HOME; {").split(" ", 2)[2])

        self.borda("submit", self.scheme())
        notice = heard()
        self.assertEqual((notice["event"], notice["run"]), ("finished", 1))
        self.assert_truth(notice["result"])

        self.borda("submit", self.scheme(NO_LOADING))
        self.assertEqual(heard()["event"], "operator")
        self.borda("abort")

        self.borda(
            "submit", self.scheme({"settle: 0 s": "settle: 0 s\nguards: {humidity: [40 %, 55 %]}"})
        )
        notice = heard()
        self.assertEqual(notice["event"], "suspended")
        self.assertIn("the humidity is 60.00 %", notice["message"])
        self.borda("abort")

        self.comparator.serial_number = "42"
        self.borda("submit", self.scheme())
        self.assertEqual(heard()["event"], "failed")

    def test_a_command_that_hangs_is_killed(self):
        settings = self.write("daemon.yaml", "notify: {command: [sleep, 1000], timeout: 50 ms}")
        done = self.borda("run", self.scheme(), "--config", settings)
        self.assertIn("sleep was killed", done.stderr)

    def test_the_log_rotates_and_comes_back_when_deleted(self):
        self.daemon("log: {rotate_at_kb: 4, old_files: 2}")
        self.at_reading(30, (self.folder / "borda.log").unlink)
        self.borda("submit", self.scheme(), "--repeat", 3)
        self.borda("wait", 3)
        logs = sorted(self.folder.glob("borda*.log"))
        self.assertEqual([log.name for log in logs], ["borda.1.log", "borda.2.log", "borda.log"])
        self.assertTrue(all(log.stat().st_size <= 4096 for log in logs))
        self.assertTrue(logs[2].read_text().endswith("run 3: finished, verdict pass\n"))


class Systemd(DaemonCase):
    def test_ready_status_watchdog_and_stopping(self):
        manager = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.addCleanup(manager.close)
        manager.bind(str(self.folder / "notify"))
        manager.settimeout(PATIENCE)
        self.env.update(NOTIFY_SOCKET=str(self.folder / "notify"), WATCHDOG_USEC="200000")

        def until(text):
            while not (message := manager.recv(4096).decode()).startswith(text):
                pass
            return message

        daemon = self.start("daemon")
        self.assertEqual(manager.recv(4096), b"READY=1")
        self.assertEqual(until("STATUS="), "STATUS=idle")
        until("WATCHDOG=1")
        self.borda("submit", self.scheme({"settle: 0 s": "settle: 1 h"}))
        self.assertRegex(until("STATUS=run 1 running, 0/8"), "finish")
        for _ in range(3):
            until("WATCHDOG=1")
        daemon.popen.send_signal(signal.SIGTERM)
        until("STOPPING=1")
        manager.close()
        self.assertEqual(daemon.finish()[0], 0)

    def test_a_manager_that_stops_reading_holds_nothing_up(self):
        manager = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.addCleanup(manager.close)
        manager.bind(str(self.folder / "notify"))
        self.env.update(NOTIFY_SOCKET=str(self.folder / "notify"), WATCHDOG_USEC="400")
        self.daemon()
        self.borda("submit", self.scheme({"settle: 0 s": "settle: 5 ms"}))
        self.assertEqual(self.json("wait", 1)["verdict"], "pass")

    @unittest.skipUnless(shutil.which("systemd-analyze"), "needs systemd-analyze")
    def test_the_unit_is_valid(self):
        text = (PROJECT / "systemd/borda.service").read_text()
        unit = self.write("borda.service", text, {"/usr/bin/borda": BORDA})
        done = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stdout + done.stderr), (0, ""))


if __name__ == "__main__":
    unittest.main()
