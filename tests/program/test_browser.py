"""A run's page in Chromium, from a plain file server."""

import functools
import http.server
import os
import pathlib
import threading
import unittest

from browser import Browser
from midway import MidwayCase


class QuietFiles(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


class Page(MidwayCase):
    def serve(self):
        handler = functools.partial(QuietFiles, directory=self.page.parent)
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return f"http://127.0.0.1:{server.server_port}/{self.page.name}"

    def test_it_fits_a_phone_and_becomes_the_report_by_itself(self):
        go_on = self.hold_at()
        process = self.start("run", self.held_scheme())
        self.page_with("T1: mass")
        # A file server dates files to the second, and this run takes less than one.
        os.utime(self.page, (0, 0))
        browser = Browser(self.folder / "profile")
        self.addCleanup(browser.close)
        url = self.serve()
        for width, height, mobile in ((1200, 900, False), (320, 640, True), (390, 800, True)):
            browser.resize(width, height, mobile)
            browser.open(url)
            if folder := os.environ.get("BORDA_PICTURES"):
                pathlib.Path(folder, f"page-{width}.png").write_bytes(browser.picture())
            self.assertLessEqual(browser.value("document.documentElement.scrollWidth"), width)
            self.assertEqual(browser.value("visualViewport.scale"), 1)
            bottom = browser.value(
                "document.querySelector('.masses').getBoundingClientRect().bottom"
            )
            self.assertLess(bottom, height)
        self.assertIn("PROVISIONAL", browser.value("document.body.innerText"))

        go_on.set()
        process.finish()
        browser.skip_waits()
        self.until(lambda: "PROVISIONAL" not in browser.value("document.body.innerText"))
        self.assertIn("PASS", browser.value("document.body.innerText"))
        self.assertLessEqual(browser.value("document.documentElement.scrollWidth"), 390)


if __name__ == "__main__":
    unittest.main()
