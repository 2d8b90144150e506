"""A signed result stays, and a later evaluation says where it differs.

An earlier version's other result is staged by rewriting the released database, hashes and all.
"""

import contextlib
import hashlib
import json
import shutil
import sqlite3
import struct
import unittest

from harness import Case
from released import AEROSTATIC, ASSESSMENT, DESIGN, MICROBALANCE, RELEASE


def link(before, row):
    """The next hash of a chain, as daemon/store/chain.h describes it."""
    for value in row:
        if value is None:
            kind, content = b"n", b""
        elif isinstance(value, int):
            kind, content = b"i", struct.pack(">q", value)
        elif isinstance(value, float):
            kind, content = b"r", struct.pack(">d", value)
        else:
            kind, content = (b"t", value.encode()) if isinstance(value, str) else (b"b", value)
        before += kind + struct.pack(">Q", len(content)) + content
    return hashlib.sha256(before).digest()


def rehash(db, run):
    last = b""
    for row in db.execute("SELECT * FROM runs WHERE id = ?", [run]):
        last = link(last, row)
    for row in db.execute("SELECT * FROM inputs WHERE run = ? ORDER BY name", [run]):
        last = link(last, row)
    for row in db.execute("SELECT * FROM journal WHERE run = ? ORDER BY seq", [run]).fetchall():
        last = link(last, row[:-1])
        db.execute("UPDATE journal SET hash = ? WHERE run = ? AND seq = ?", [last, *row[:2]])
    db.execute("UPDATE heads SET hash = ? WHERE run = ?", [last, run])


class AsPrinted(Case):
    @contextlib.contextmanager
    def rewriting(self):
        shutil.copyfile(RELEASE / "borda.db", self.db)
        with contextlib.closing(sqlite3.connect(self.db)) as db, db:
            db.executescript("DROP TRIGGER journal_stays; DROP TRIGGER inputs_stay")
            yield db

    @contextlib.contextmanager
    def printed(self, run, hashed=True):
        """The run's stored JSON, to be changed."""
        where = f"WHERE run = {run} AND kind = 'result' AND label = 'json'"
        with self.rewriting() as db:
            result = json.loads(db.execute(f"SELECT text FROM journal {where}").fetchone()[0])
            yield result
            db.execute(f"UPDATE journal SET text = ? {where}", [json.dumps(result)])
            if hashed:
                rehash(db, run)

    def changes(self, run):
        findings = self.json("solve", "--run", run)["findings"]
        return [finding for finding in findings if finding["code"] == "result-changed"]

    def test_another_value_is_named_and_the_printed_one_stays(self):
        with self.printed(DESIGN) as result:
            result["weights"][2]["mass_correction_mg"] = 1.5  # The truth is 1.0171 mg.
        (found,) = self.changes(DESIGN)
        self.assertEqual((found["severity"], found["run"], found["weight"]), ("warning", 1, "T1"))
        self.assertIn(
            "0.1.0 printed: the mass correction of T1 was 1.50 mg and is 1.02 mg.", found["text"]
        )
        self.assertEqual(self.json("solve", "--run", DESIGN, "--as-printed"), result)
        self.assertIn(
            found["text"], self.borda("report", "--run", 1, "-o", self.folder / "a.csv").stderr
        )

    def test_each_kind_of_signed_figure_is_compared(self):
        for run, path, words in (
            (
                DESIGN,
                ("weights", 3, "conventional_expanded_u_mg"),
                "U of the conventional mass of T2",
            ),
            (MICROBALANCE, ("errors_of_indication", 0, "error_mg"), "error of indication at 0.5 g"),
            (AEROSTATIC, ("weights", 0, "volume_u_cm3"), "u of the volume of V"),
            (ASSESSMENT, ("eccentricity", 1, "deviation_mg"), "the deviation at the front"),
            (ASSESSMENT, ("repeatability", 0, "sd_mg"), "the standard deviation with 500"),
        ):
            with self.printed(run) as result:
                result[path[0]][path[1]][path[2]] *= 1.02
            self.assertIn(words, self.changes(run)[0]["text"])

    def test_so_are_the_verdict_the_class_and_what_has_a_result(self):
        with self.printed(DESIGN) as result:
            result["verdict"] = "fail"
            result["weights"][2]["oiml"] = {"conforms": True}
            result["weights"].append({"id": "gone"})
        self.assertIn(
            "the verdict was fail and is pass; the class of T1 was met and is not judged; "
            "the result of gone is no longer given",
            self.changes(DESIGN)[0]["text"],
        )

    def test_wording_order_and_rounding_are_no_change(self):
        with self.printed(DESIGN) as result:
            result["notes"] = ["In other words."]
            result["weights"].reverse()
            result["weights"][0]["mass_correction_mg"] += 1e-7
        self.assertEqual(self.changes(DESIGN), [])

    def test_a_result_that_was_tampered_with_is_not_given(self):
        with self.printed(DESIGN, hashed=False) as result:
            result["weights"][2]["mass_correction_mg"] = 1.5
        done = self.borda("solve", "--run", DESIGN, "--as-printed", status=1)
        self.assertEqual(done.stdout, "")
        self.assertIn("has been altered", done.stderr)

    def test_it_needs_no_reader(self):
        with self.rewriting() as db:
            db.execute("UPDATE inputs SET content = ? WHERE run = 1", [b"method: forgotten"])
            rehash(db, DESIGN)
        self.assertIn("--as-printed", self.borda("solve", "--run", DESIGN, status=2).stderr)
        self.assertIn("Verdict: PASS", self.borda("solve", "--run", DESIGN, "--as-printed").stdout)


if __name__ == "__main__":
    unittest.main()
