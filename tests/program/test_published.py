import datetime
import hashlib
import pathlib
import unittest

import published
from harness import BORDA, Case


class Published(unittest.TestCase):
    def test_every_figure_is_within_its_tolerance(self):
        cases = list(published.cases())
        self.assertGreaterEqual(len(cases), 13)
        for name, expected, result in cases:
            with self.subTest(name):
                rows = published.rows_of(expected, expected["printed"], result)
                self.assertTrue(rows)
                rows += published.rows_of(expected, expected.get("also", {}), result)
                self.assertEqual([row for row in rows if not published.holds(*row[1:])], [])

    def test_the_filed_table_is_that_of_this_build(self):
        filed = (published.PROJECT / "docs/validation.md").read_text()
        self.assertEqual(filed, published.report()[0] + "\n", "run scripts/validate")


class Selftest(Case):
    def test_its_record_has_what_solving_each_case_gives(self):
        before = datetime.datetime.now(datetime.timezone.utc)
        record = self.json("selftest")
        self.assertEqual(
            (record["ok"], f"borda {record['version']}\n"), (True, self.borda("--version").stdout)
        )
        self.assertGreaterEqual(datetime.datetime.fromisoformat(record["time_utc"]), before)
        self.assertEqual(
            record["sha256"], hashlib.sha256(pathlib.Path(BORDA).read_bytes()).hexdigest()
        )
        self.assertEqual(
            [
                [(one["published"], one["computed"], one["tolerance"]) for one in case["figures"]]
                for case in record["cases"]
            ],
            [
                [row[1:] for row in published.rows_of(one, one["printed"], result)]
                for _, one, result in published.cases()
            ],
        )
        self.assertEqual(len(record["night"]["masses"]), 3)
        self.assertEqual(list(self.folder.iterdir()), [])


if __name__ == "__main__":
    unittest.main()
