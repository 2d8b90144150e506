"""How often the daemon's threads go to sleep, and so wake, while it has nothing to do."""

import pathlib
import re
import time

from daemon_process import daemon
from timing import BORDA, judge, output_of, scratch

from harness import SCHEME
from instruments import Comparator, Station

SECONDS = 40


def wakings(process):
    def so_far():
        files = pathlib.Path(f"/proc/{process.pid}/task").glob("*/status")
        return sum(int(re.search(r"\nvoluntary\w+:\s+(\d+)", one.read_text())[1]) for one in files)

    time.sleep(3)
    before = so_far()
    time.sleep(SECONDS)
    return so_far() - before


with scratch() as name:
    folder = pathlib.Path(name)
    with daemon(folder, watchdog_s=20) as (process, places):
        watched = wakings(process)
    with daemon(folder) as (process, places):
        unwatched = wakings(process)
        comparator, station = Comparator(folder / "port"), Station()
        scheme = SCHEME.format(comparator=comparator.port, station=station.port)
        (folder / "scheme.yaml").write_text(scheme.replace("200 ms", "10 s") + "start_delay: 1 h\n")
        output_of(BORDA, "submit", folder / "scheme.yaml", *places)
        sampling = wakings(process)
    comparator.close()
    station.close()

print(f"wake-ups in {SECONDS} s\n{unwatched:4}  with no run and no watchdog")
print(f"{watched:4}  with a watchdog that is fed every 10 s")
print(f"{sampling:4}  with a run in its start delay, and a climate sample every 10 s")
judge({"none but for the watchdog": unwatched == 0 and watched <= SECONDS / 10})
