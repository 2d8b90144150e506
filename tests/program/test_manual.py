"""The manual, as it is in the source tree and as it is installed."""

import pathlib
import re
import subprocess
import unittest

from harness import BORDA, PROJECT, Case


def prose_of(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors_of(page):
    """As GitHub and most viewers make them."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings}


class Manual(Case):
    def assert_links_work(self, top):
        pages = [*top.glob("*.md"), *top.glob("docs/*.md"), *top.glob("tests/*/*.md")]
        links = [(one, to) for one in pages for to in re.findall(r"\]\(([^)]+)\)", prose_of(one))]
        self.assertGreater(len(links), 200)
        broken = []
        for page, link in links:
            if link.startswith("https://"):
                continue
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append(f"{page.name}: {link}")
        self.assertEqual(broken, [])

    def test_every_link_works_in_the_source_tree_and_when_it_is_installed(self):
        self.assert_links_work(PROJECT)
        install = ["cmake", "--install", pathlib.Path(BORDA).parent, "--prefix", self.folder / "a"]
        subprocess.run(install, stdout=subprocess.DEVNULL, check=True)
        (self.folder / "a").rename(self.folder / "moved")
        self.assert_links_work(self.folder / "moved/share/doc/borda")

    def test_every_failure_and_warning_has_a_remedy(self):
        header = (PROJECT / "daemon/model/finding_kinds.h").read_text()
        codes = re.findall(r'=\s+(?:failure|warning)\("([a-z0-9-]+)"', header)
        rows = re.findall(r"^\| (`.*?`) \|", prose_of(PROJECT / "docs/what-to-do.md"), re.MULTILINE)
        self.assertGreater(len(codes), 50)
        self.assertEqual(set(codes) - set(re.findall(r"`(.*?)`", "".join(rows))), set())

    def test_reports_go_into_a_folder_that_is_named_after_the_database(self):
        self.assertIn(
            "`night-reports` for `night.db`",
            " ".join(prose_of(PROJECT / "docs/results.md").split()),
        )
        self.places = ["--db", self.folder / "night.db"]
        log = self.borda("run", PROJECT / "config/by-hand.yaml", "--simulate").stderr
        self.assertIn(f"the report is {self.folder}/night-reports/run-1.html", log)
        self.assertEqual(len(list((self.folder / "night-reports").iterdir())), 5)


if __name__ == "__main__":
    unittest.main()
