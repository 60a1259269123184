"""cmsa-tuner measure"""

import shlex
from argparse import Namespace

from tuner.api.measure import read_measurement
from tuner.cli.inputs import names_in
from tuner.cli.studies import run_or_announce


def run(options: Namespace) -> None:
    batch = read_measurement(options.study, options.out, names_in(options.replace))
    folder = run_or_announce(options, batch)
    if folder is None:
        return

    runs = str(folder / "runs.csv")
    selector = str(folder / "selector.json")

    print(f"Report: {folder / 'report.html'}")
    print("Train a selector on these runs:")
    print(f"  {shlex.join(['cmsa-tuner', 'train', runs, '--out', selector])}")
