"""cmsa-tuner measure"""

import shlex
from argparse import Namespace

from tuner.cli.studies import run_or_announce
from tuner.nrp.experiments.measurement import read_measurement


def run(options: Namespace) -> None:
    folder = run_or_announce(options, read_measurement(options.study))
    if folder is None:
        return

    runs = str(folder / "runs.csv")
    selector = str(folder / "selector.json")

    print(f"Report: {folder / 'report.html'}")
    print("Train a selector on these runs:")
    print(f"  {shlex.join(['cmsa-tuner', 'train', runs, '--out', selector])}")
