"""cmsa-tuner report"""

from argparse import Namespace

from tuner.api.report import report


def run(options: Namespace) -> None:
    print(report(options.folder))
