"""`python run.py benchmark [NAME...]`. Each runs in a process of its own, whose peak memory is printed after it."""

import os
import subprocess
import sys

from app.threads import use_one_thread
from benchmarks.timing import megabytes

NAMES = (
    "speed",
    "frames",
    "editor",
    "drafting",
    "flat_figures",
    "files",
    "saved",
    "accuracy",
    "products",
    "building",
    "sketchbook",
    "reference",
    "remodelling",
    "endurance",
    "designs",
)


def main(names: list[str]) -> int:
    """Returns 1 if any could not finish."""
    if unknown := set(names) - set(NAMES):
        sys.exit(f"there is no benchmark {unknown.pop()!r}; choose among {' '.join(NAMES)}")
    use_one_thread()  # as the inkform command does
    failed = False
    for name in names or NAMES:
        print(f"\n== {name}", flush=True)
        with subprocess.Popen([sys.executable, "-u", "-m", f"benchmarks.{name}"]) as process:
            _, status, usage = os.wait4(process.pid, 0)
        print(f"peak memory of its largest process: {megabytes(usage):.0f} MB")
        failed |= bool(status)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
