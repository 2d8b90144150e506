"""Issuing a certificate, and what the record then guarantees."""

import datetime
import getpass
import hashlib
import sqlite3

from certificates import NAMES, CertificateCase
from harness import LabCase

DETAILS = """certificate:
  number: %s
  laboratory: {name: Example laboratory, city: Example City, country: NL}
  customer: {name: Example customer, city: Example Town}
  signed_by: Head of the laboratory
"""


def today():
    return str(datetime.datetime.now(datetime.timezone.utc).date())


class Typed(CertificateCase):
    def numbered(self, number, changes=None):
        return self.typed({"2024-014": number, **(changes or {})})

    def test_the_record_has_number_day_user_hashes_and_documents(self):
        days = {today()}
        page, dcc, _ = self.certify(self.typed(), "--issue")
        days.add(today())
        (issued,) = self.json("certificate", "--list")["certificates"]
        self.assertEqual((issued["number"], issued["user"]), ("2024-014", getpass.getuser()))
        self.assertIn(issued["issued_on"], days)
        self.assertNotIn("DRAFT", page.text)
        self.assertIn("Date of issue " + issued["issued_on"], page.text)
        self.assertEqual(dcc.findtext(".//dcc:uniqueIdentifier", "", NAMES), "2024-014")
        self.assertEqual(dcc.findtext(".//dcc:issueDate", "", NAMES), issued["issued_on"])
        for form in ("html", "xml"):
            first, again = (self.folder / f"{name}.{form}" for name in ("c", "again"))
            self.assertEqual(hashlib.sha256(first.read_bytes()).hexdigest(), issued["sha256"][form])
            self.borda("certificate", "--issued", "2024-014", "-o", again)
            self.assertEqual(again.read_bytes(), first.read_bytes())
            self.assertIn("2024-014", self.borda("verify", "--document", again).stdout)
        again.write_text(again.read_text().replace("1.00000030", "1.00000031"))
        self.borda("verify", "--document", again, status=1)
        self.assertEqual(self.json("verify")["certificates"], [issued])
        self.assertEqual(
            self.sql("SELECT count(*) FROM events WHERE label = 'certificate'"), [(1,)]
        )

        # The data are kept too, and enter the history only when they are accepted, and only once.
        self.assertEqual(self.json("solve", "--run", issued["run"])["verdict"], "pass")
        self.assertEqual(self.json("history")["weights"], [])
        self.borda("history", "--accept", self.typed())
        self.borda("history", "--accept", issued["run"], status=2)

    def test_what_cannot_be_issued_leaves_no_file_and_no_record(self):
        self.certify(self.numbered("K 7"), "--issue")
        for number in ("K 7", "k7"):
            self.assertIn("twice", self.refusal(self.numbered(number), "--issue"))
        blunder = {
            "certificate:\n": "  - {a: [A], b: [R1], difference: 2 mg, u: 0.03 mg}\ncertificate:\n"
        }
        self.assertIn("failed", self.refusal(self.typed(blunder), "--issue"))
        page, dcc, _ = self.certify(self.typed(blunder), status=3)
        self.assertIn("FAILED", page.text)
        self.assertIn("FAILED", dcc.findtext(".//dcc:uniqueIdentifier", "", NAMES))
        for line in (
            "number: 2024-014",
            "measured: 2024-05-02",
            "signed_by: Head of the laboratory",
        ):
            self.assertIn(
                line.split(":")[0], self.refusal(self.typed({f"  {line}\n": ""}), "--issue")
            )
        self.borda(
            "certificate", self.typed(), "--issue", "-o", self.folder / "none/c.html", status=2
        )
        self.assertEqual([one["number"] for one in self.json("verify")["certificates"]], ["K 7"])
        self.assertEqual(len(self.json("runs")["runs"]), 1)

    def test_an_amendment_names_what_it_replaces(self):
        self.certify(self.numbered("N1"), "--issue")
        first = (self.folder / "c.html").rename(self.folder / "first.html")
        second = self.numbered("N2", {"Example Town": "Another Town"})
        self.assertIn("--force", self.refusal(second, "--issue", "--replaces", "N0"))
        self.assertIn("of its own", self.refusal(second, "--issue", "--replaces", "N2"))
        page, dcc, _ = self.certify(
            second, "--issue", "--replaces", "N1", "--reason", "The address."
        )
        self.assertRegex(page.text, "replaces certificate N1.*Reason: The address")
        self.assertEqual(dcc.findtext(".//dcc:replacedUniqueIdentifier", "", NAMES), "N1")
        self.assertIn("REPLACED by N2", self.borda("verify", "--document", first).stdout)
        self.assertIn("by N2", self.refusal(self.numbered("N3"), "--issue", "--replaces", "N1"))
        others = self.numbered("N3", {"[A]": "[C]", "id: A": "id: C", "B*": "D"})
        self.assertIn("other weights", self.refusal(others, "--issue", "--replaces", "N2"))
        self.certify(others, "--issue", "--replaces", "On paper", "--force")
        self.assertIn("twice", self.refusal(self.numbered("On paper"), "--issue"))
        self.assertEqual(
            [
                (one.get("replaces"), one.get("replaced_by"))
                for one in self.json("verify")["certificates"]
            ],
            [(None, "N2"), ("N1", None), ("On paper", None)],
        )

    def test_verify_finds_a_kept_document_or_a_record_that_was_changed(self):
        self.certify(self.typed(), "--issue")
        for kind, old, new in (("document", "+0.30", "+0.20"), ("certificate", "Head", "Foot")):
            copy = self.folder / f"{kind}.db"
            self.places[1] = self.db
            self.borda("backup", copy)
            self.places[1] = copy
            connection = sqlite3.connect(copy)
            connection.executescript(
                f"DROP TRIGGER journal_stays; UPDATE journal SET raw = replace(raw, '{old}', '{new}') WHERE kind = '{kind}'"
            )
            connection.close()
            self.assertIn("certificate 2024-014", self.borda("verify", status=1).stderr)
            self.borda(
                "certificate", "--issued", "2024-014", "-o", self.folder / "x.html", status=1
            )

    def test_a_restored_backup_does_not_free_a_number(self):
        self.certify(self.numbered("N1"), "--issue")
        self.borda("backup", self.folder / "friday.db")
        self.certify(self.numbered("N2"), "--issue", "--replaces", "N1")
        self.assertEqual(
            self.json("restore", self.folder / "friday.db")["kept_certificates"], ["N2"]
        )
        self.assertIn("twice", self.refusal(self.numbered("N2"), "--issue"))
        self.borda("verify", "--document", self.folder / "c.xml")
        self.assertEqual(self.json("verify")["certificates"][0]["replaced_by"], "N2")


class Measured(LabCase, CertificateCase):
    def details(self, number):
        return ["--details", self.write("details.yaml", DETAILS % number)]

    def test_the_daemon_issues_for_a_run_for_typed_data_and_for_joined_runs(self):
        self.daemon()
        self.borda("submit", self.scheme())
        self.borda("wait", 1)
        page, dcc, _ = self.certify("--run", 1, *self.details("N1"), "--issue")
        self.assertEqual(page.rows["T1"][0][-1], "K1")
        self.assertNotIn("K2", page.rows)
        self.assertIn(self.json("solve", "--run", 1)["journal_hash"], page.text)
        self.assertIn("twice", self.refusal(self.typed(), *self.details("N1"), "--issue"))
        self.certify(self.typed(), *self.details("N2"), "--issue")
        self.assertIn(
            "N1 of the same result", self.certify("--run", 1, *self.details("N3"), "--issue")[2]
        )

        lab = self.scheme().read_text().split("name: Four")[0]
        joined = self.write(
            "joined.yaml", lab + "method: design\nreferences: [K1]\nparts: [{run: 1}]\n"
        )
        again, _, _ = self.certify(joined, *self.details("N4"), "--issue")
        self.assertEqual(again.rows["T1"], page.rows["T1"])
        self.assertEqual(self.json("solve", "--run", 3)["verdict"], "pass")

        done = self.borda("amend", 1, "--exclude", 4, "--reason", "A door was open")
        self.assertIn("--replaces 'N1'", done.stderr)
        self.certify("--run", 1, *self.details("N5"), "--issue", "--replaces", "N1")
        self.assertEqual(len(self.json("verify")["certificates"]), 5)

    def test_a_partial_result_is_not_certified(self):
        killed = self.at_reading(30, lambda: process.popen.kill())
        process = self.start("run", self.scheme())
        process.finish()
        self.assertTrue(killed.is_set())
        for more in ((), ("--issue",)):
            self.assertIn("partial", self.refusal("--run", 1, *self.details("N1"), *more))
