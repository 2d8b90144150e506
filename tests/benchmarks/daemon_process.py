"""A daemon under a mock service manager."""

import contextlib
import os
import socket
import subprocess

from timing import BORDA


@contextlib.contextmanager
def daemon(folder, watchdog_s=None):
    """Gives the process, once it says that it is ready, and the options for its clients."""
    places = ["--db", folder / "borda.db", "--socket", folder / "borda.sock"]
    (folder / "notify").unlink(missing_ok=True)
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(folder / "notify"))
        manager.settimeout(60)
        settings = {**os.environ, "NOTIFY_SOCKET": str(folder / "notify")}
        if watchdog_s:
            settings["WATCHDOG_USEC"] = str(watchdog_s * 10**6)
        process = subprocess.Popen([BORDA, "daemon", *places], env=settings, stderr=subprocess.PIPE)
        try:
            while manager.recv(4096) != b"READY=1":
                pass
            yield process, places
        finally:
            process.terminate()
            process.communicate()
