"""The database is deleted, damaged, put back, or one of two."""

import json
import os
import shutil
import sqlite3
import stat
import sys
import unittest

from harness import PATIENCE, PROJECT, LabCase

QUICK = PROJECT / "config/by-hand.yaml"
HEARD = "import sys; print('heard', sys.stdin.read(), flush=True)"
NOBODY = ("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups")


class RecordCase(LabCase):
    def setUp(self):
        super().setUp()
        self.data = self.folder / "data"
        self.db = self.places[1] = self.data / "borda.db"
        self.copy = self.folder / "copy.db"

    def states(self):
        return [run["state"] for run in self.json("runs")["runs"]]

    def zero_a_page_of(self, run):
        connection = sqlite3.connect(f"file:{self.db}?mode=ro", uri=True)
        (size,) = connection.execute("PRAGMA page_size").fetchone()
        (digest,) = connection.execute(
            "SELECT hash FROM journal WHERE run = ? AND seq = 100", (run,)
        ).fetchone()
        connection.close()
        content = bytearray(self.db.read_bytes())
        start = content.rindex(digest) // size * size
        content[start : start + size] = bytes(size)
        self.db.write_bytes(content)


class Loss(RecordCase):
    def lose_at_reading_14(self, lose):
        self.borda("run", QUICK, "--simulate")
        self.borda("backup", self.copy)
        daemon = self.daemon("notify: " + json.dumps({"command": [sys.executable, "-c", HEARD]}))
        self.at_reading(14, lambda: lose() and None)
        self.borda("submit", self.scheme())
        self.assertEqual(daemon.finish()[0], 1, daemon.log)
        self.assertEqual(self.comparator.level, "top")
        self.assertLessEqual(self.comparator.commands.count("S"), 14)
        notices = [json.loads(line[6:]) for line in daemon.lines if line.startswith("heard {")]
        self.assertEqual({(n["event"], n["run"]) for n in notices}, {("failed", 2), ("failed", 0)})
        (rescued,) = self.data.glob("borda-rescued-*.db")
        self.assertTrue(any(f"borda restore {rescued}" in n["message"] for n in notices))
        return rescued

    def go_on_from(self, rescued):
        self.borda("restore", rescued)
        self.assertEqual(self.states(), ["finished", "failed"])
        self.assertEqual(self.sql("SELECT count(value_mg) FROM readings WHERE run = 2"), [(13,)])
        self.assert_truth(self.json("resume"))

    def test_a_deleted_folder(self):
        self.go_on_from(self.lose_at_reading_14(lambda: shutil.rmtree(self.data)))

    def test_a_file_that_is_replaced_stays_as_it_was_put_there(self):
        rescued = self.lose_at_reading_14(lambda: os.replace(self.copy, self.db))
        self.assertEqual(self.states(), ["finished"])
        self.borda("verify")
        self.go_on_from(rescued)

    def test_a_file_that_is_overwritten(self):
        self.lose_at_reading_14(lambda: shutil.copyfile(self.copy, self.db))
        self.assertEqual(self.db.read_bytes(), self.copy.read_bytes())

    def test_an_idle_daemon_notices_too_and_a_checkpoint_is_no_loss(self):
        daemon = self.daemon()
        self.borda("submit", QUICK, "--simulate")
        self.borda("wait", 1)
        other = sqlite3.connect(self.db)
        other.execute("PRAGMA wal_checkpoint")
        other.close()
        self.borda("submit", QUICK, "--simulate")
        self.borda("wait", 2)
        self.db.unlink()
        self.assertIn("All of its data are saved", daemon.expect("so all measuring has stopped"))
        self.assertEqual(daemon.finish()[0], 1)
        self.assertIn("An earlier one was saved", self.daemon().log)


class Damage(RecordCase):
    def test_backup_verify_and_restore_all_see_a_zeroed_page(self):
        for _ in range(3):
            self.borda("run", QUICK, "--simulate")
        self.zero_a_page_of(2)
        verdict = "Runs 1, 3 are whole, and run 2 is not."
        self.assertIn(verdict, self.borda("verify", status=1).stdout)
        self.assertEqual(self.json("verify", status=1)["damaged_runs"], [2])
        self.assertIn(verdict, self.borda("backup", self.copy, status=1).stderr)
        self.assertFalse(self.copy.exists())
        before = self.db.read_bytes()
        self.assertIn(verdict, self.borda("restore", f"{self.copy}.damaged", status=1).stderr)
        self.assertEqual(self.db.read_bytes(), before)


class Restoring(RecordCase):
    def backup_in_the_middle_of_run_1(self):
        daemon = self.daemon()
        self.at_reading(15, lambda: self.borda("backup", self.copy) and None)
        self.borda("submit", self.scheme())
        self.borda("wait", 1)
        return daemon

    def test_numbers_and_reports_of_lost_runs_stay_and_nothing_goes_on_unasked(self):
        daemon = self.backup_in_the_middle_of_run_1()
        self.borda("submit", self.scheme())
        self.borda("wait", 2)
        self.assertIn("Stop the daemon", self.borda("restore", self.copy, status=1).stderr)
        daemon.close()
        reports = {path: path.read_bytes() for path in (self.data / "borda-reports").iterdir()}
        self.db.write_bytes(b"ruined")  # Its -wal stays.

        done = self.json("restore", self.copy)
        self.assertEqual((done["next_run"], done["held_runs"]), (3, [1]))
        with open(done["earlier_file"], "rb") as earlier:
            self.assertEqual(earlier.read(), b"ruined")
        self.borda("verify")
        self.assertIn("not in the backup", self.borda("solve", "--run", 2, status=1).stderr)
        daemon = self.daemon()
        self.assertEqual(self.json("submit", self.scheme()), {"run": 3})
        self.borda("wait", 3)
        self.assertEqual(self.states(), ["failed", "aborted", "finished"])

        self.comparator.places.update({3: ["T2"], 4: ["T1"]})
        self.borda("continue", 1)
        daemon.expect("waiting for the operator")
        self.borda("confirm")
        self.assertIn("positions 3 and 4 look exchanged", self.borda("wait", 1, status=1).stderr)
        self.comparator.places.update({3: ["T1"], 4: ["T2"]})
        self.borda("continue", 1)
        daemon.expect("waiting for the operator")
        self.borda("confirm")
        self.assert_truth(self.json("wait", 1))
        self.assertEqual({path: path.read_bytes() for path in reports}, reports)
        self.assertTrue((self.data / "borda-reports/run-1-2.html").exists())

    def test_a_backup_put_back_by_hand_beside_a_stale_log(self):
        self.backup_in_the_middle_of_run_1().close()
        self.assertGreater(os.path.getsize(f"{self.db}-wal"), 0)
        shutil.copyfile(self.copy, self.db)
        self.borda("verify")
        self.assertEqual(self.states(), ["interrupted"])
        daemon = self.daemon()
        daemon.expect("waiting for the operator")
        self.borda("confirm")
        self.assert_truth(self.json("wait", 1))
        self.borda("verify")


class TwoDatabases(RecordCase):
    def test_all_commands_mean_the_daemons_or_name_both(self):
        self.daemon()
        self.borda("submit", QUICK, "--simulate")
        result = self.borda("wait", 1).stdout
        self.places = self.places[2:]
        self.assertEqual(self.borda("solve", "--run", 1).stdout, result)

        self.borda("run", QUICK, "--simulate")
        own = self.folder / ".local/share/borda/borda.db"
        for command in (["runs"], ["solve", "--run", 1], ["history"], ["status", "--db", own]):
            refusal = self.borda(*command, status=2).stderr
            for database in (own, self.db):
                self.assertIn(str(database), refusal)
        self.assertEqual(self.borda("solve", "--run", 1, "--db", self.db).stdout, result)


@unittest.skipUnless(os.geteuid() == 0, "needs root, to act as another user")
class AnotherUser(RecordCase):
    def setUp(self):
        super().setUp()
        self.folder.chmod(0o755)
        # That user may not be able to reach the build folder.
        self.program = shutil.copy(self.program, self.folder / "borda")

    def test_reads_without_the_right_to_write(self):
        printed = self.borda("run", QUICK, "--simulate").stdout
        self.assertEqual(self.borda("solve", "--run", 1, under=NOBODY).stdout, printed)
        for side in ("-wal", "-shm"):  # As 0.1.0 left it.
            os.unlink(f"{self.db}{side}")
        self.assertIn("OK", self.borda("verify", under=NOBODY).stdout)

    def test_root_restores_for_the_owner(self):
        self.borda("run", QUICK, "--simulate")
        self.borda("backup", self.copy)
        os.chown(self.db, 65534, 65534)
        self.db.chmod(0o640)
        self.borda("restore", self.copy)
        for file in self.data.glob("borda.db*"):
            self.assertEqual(
                (file.stat().st_uid, stat.S_IMODE(file.stat().st_mode)), (65534, 0o640)
            )

    def test_resumes_on_a_pty_after_kill_9(self):
        self.data.mkdir()
        for path in (self.data, self.comparator.port):
            os.chown(path, 65534, 65534)
        owed = self.at_reading(10, lambda: b"")
        process = self.start("run", self.scheme(), user=65534)
        self.assertTrue(owed.wait(PATIENCE))
        process.close()
        self.assert_truth(json.loads(self.borda("resume", "--json", under=NOBODY).stdout))


if __name__ == "__main__":
    unittest.main()
