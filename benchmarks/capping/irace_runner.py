"""irace's target runner for MiniSat: it prints a run's CPU seconds, and stops it at its bound."""

import resource
import signal
import subprocess
import sys
from pathlib import Path

_SOLVED = (10, 20)


def main() -> None:
    _configuration, _instance_id, _seed, instance, bound, *switches = sys.argv[1:]

    def limit_cpu() -> None:
        signal.setitimer(signal.ITIMER_PROF, float(bound))  # it outlives the exec

    command = ["minisat", "-verb=0", *switches, instance]
    ended = subprocess.run(command, capture_output=True, preexec_fn=limit_cpu, check=False)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)

    seconds = float(bound)
    if ended.returncode in _SOLVED:
        seconds = min(seconds, usage.ru_utime + usage.ru_stime)

    with Path("seconds.log").open("a") as log:
        print(seconds, file=log)

    print(seconds, seconds)  # the cost, and the time


if __name__ == "__main__":
    main()
