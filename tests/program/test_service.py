"""The shipped unit under a booted systemd, in a container that has this machine's /usr."""

import os
import pathlib
import shutil
import subprocess
import unittest

from harness import BORDA, PATIENCE, PROJECT, Case

CONTAINER = [
    "systemd-nspawn",
    "--quiet",
    "--directory=/",
    "--volatile=yes",
    "--private-network",
    "--register=no",
    "--keep-unit",
    "--console=pipe",
]
DRIVER = """\
[Unit]
Wants=basic.target
After=basic.target
SuccessAction=exit-force
FailureAction=exit-force

[Service]
Type=oneshot
Environment=BORDA_IN_CONTAINER=1
ExecStart=/usr/bin/python3 -B /opt/tests/in_container.py
StandardOutput=file:/opt/out/log
"""


def has_containers():
    if os.geteuid() != 0 or not shutil.which("systemd-nspawn"):
        return False
    trial = subprocess.run([*CONTAINER, "/bin/true"], stdin=subprocess.DEVNULL, capture_output=True)
    return trial.returncode == 0


@unittest.skipUnless(has_containers(), "needs root, and a machine on which systemd-nspawn runs")
class Service(Case):
    def test_it_is_restarted_resumes_its_run_and_can_be_read_when_stopped(self):
        unit = (PROJECT / "systemd/borda.service").read_text()
        changes = {"/usr/bin/borda": "/opt/borda", "RestartSec=10": "RestartSec=0"}
        (self.folder / "out").mkdir()
        files = {
            "/opt/borda": BORDA,
            "/opt/tests": pathlib.Path(__file__).parent,
            "/etc/borda/daemon.yaml": self.write("daemon.yaml", 'ports: ["tcp://localhost:*"]'),
            "/etc/hosts": self.write("hosts", "127.0.0.1 localhost\n"),
            "/etc/sysusers.d/borda.conf": PROJECT / "systemd/borda.sysusers",
            "/etc/systemd/system/borda.service": self.write("borda.service", unit, changes),
            "/etc/systemd/system/driver.service": self.write("driver.service", DRIVER),
        }
        booted = subprocess.run(
            [
                *CONTAINER,
                *(f"--bind-ro={source}:{target}" for target, source in files.items()),
                f"--bind={self.folder / 'out'}:/opt/out",
                "--boot",
                "systemd.unit=driver.service",
                "systemd.firstboot=off",
            ],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=PATIENCE,
        )
        log = self.folder / "out/log"
        self.assertRegex(log.read_text() if log.exists() else str(booted), r"\nOK\n$")


if __name__ == "__main__":
    unittest.main()
