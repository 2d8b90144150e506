"""A daemon under a mock service manager."""

import contextlib
import os
import select
import socket
import subprocess
import threading

from timing import BORDA


def drain(journal, manager):
    """Takes what the daemon logs and what it tells its manager, until it has ended."""
    while True:
        for stream in select.select([journal, manager], [], [])[0]:
            if not stream.recv(65536) and stream is journal:
                return


@contextlib.contextmanager
def daemon(folder, watchdog_s=None):
    """Gives the process, once it says that it is ready, and the options for its clients."""
    places = ["--db", folder / "borda.db", "--socket", folder / "borda.sock"]
    (folder / "notify").unlink(missing_ok=True)
    journal, stderr = socket.socketpair()  # As under systemd.
    with journal, socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(folder / "notify"))
        manager.settimeout(60)
        settings = {**os.environ, "NOTIFY_SOCKET": str(folder / "notify")}
        if watchdog_s:
            settings["WATCHDOG_USEC"] = str(watchdog_s * 10**6)
        with stderr:
            process = subprocess.Popen([BORDA, "daemon", *places], env=settings, stderr=stderr)
        reader = threading.Thread(target=drain, args=[journal, manager])
        try:
            while manager.recv(4096) != b"READY=1":
                pass
            reader.start()
            yield process, places
        finally:
            process.terminate()
            process.wait()
        reader.join()


def peak_mb(process):
    with open(f"/proc/{process.pid}/status") as status:
        (line,) = (line for line in status if line.startswith("VmHWM:"))
    return int(line.split()[1]) * 1024 / 1e6
