"""Chromium, driven over WebDriver on the loopback address."""

import base64
import json
import os
import re
import shutil
import subprocess
import urllib.request

from harness import PATIENCE

QUIET = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


class Browser:
    def __init__(self, profile):
        self.driver = subprocess.Popen(
            [shutil.which("chromedriver"), "--port=0"], stdout=subprocess.PIPE, text=True
        )
        started = (re.search(r"successfully on port (\d+)", line) for line in self.driver.stdout)
        self.url = f"http://127.0.0.1:{next(filter(None, started))[1]}/session"
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        options = {
            "binary": shutil.which("chromium"),
            "args": [*QUIET, *as_root, f"--user-data-dir={profile}"],
        }
        session = self.call("", {"capabilities": {"alwaysMatch": {"goog:chromeOptions": options}}})
        self.url += "/" + session["sessionId"]

    def call(self, path, body=None, method=None):
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(self.url + path, data, method=method)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(request, timeout=PATIENCE) as reply:
            return json.load(reply)["value"]

    def devtools(self, command, **parameters):
        return self.call("/goog/cdp/execute", {"cmd": command, "params": parameters})

    def resize(self, width, height, mobile):
        self.devtools(
            "Emulation.setDeviceMetricsOverride",
            width=width,
            height=height,
            deviceScaleFactor=2 if mobile else 1,
            mobile=mobile,
        )

    def open(self, url):
        self.call("/url", {"url": url})

    def value(self, expression):
        return self.call("/execute/sync", {"script": f"return {expression}", "args": []})

    def skip_waits(self):
        """From now on, the page's clock jumps ahead whenever the page only waits."""
        self.devtools("Emulation.setVirtualTimePolicy", policy="advance")

    def picture(self):
        return base64.b64decode(self.call("/screenshot"))

    def close(self):
        self.call("", method="DELETE")
        self.driver.terminate()
        self.driver.communicate()
