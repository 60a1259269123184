"""cmsa-tuner train"""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict

from tuner.api.train import train
from tuner.cli.console import print_json, print_table
from tuner.cli.inputs import check_output
from tuner.selection.assessment import Assessment
from tuner.wording import number, percent


def run(options: Namespace) -> None:
    check_output(options.out, options.runs, options.features, options.folds)
    selector = train(
        options.runs, features=options.features, folds=options.folds, minimize=options.minimize
    )
    selector.save(options.out)
    if options.json:
        print_json(
            asdict(selector.assessment)
            | {"subsets": [asdict(each) for each in selector.assessments[1:]]}
        )
        return
    for assessment in selector.assessments:
        _print_assessment(assessment, percent if selector.is_nrp else number)
    print(f"Saved as {options.out}")


def _print_assessment(found: Assessment, show: Callable[[float], str]) -> None:
    print(
        f"Among {', '.join(found.methods)}: {found.cases} cases on {found.instances} instances, {found.folds} folds"
    )
    rows = [["selector (family chosen inside each fold)", show(found.selector_regret)]]
    rows += [[f"  {family} alone", show(regret)] for family, regret in found.family_regrets.items()]
    rows += [
        [f"best single method ({found.best_single})", show(found.best_single_regret)],
        ["oracle", show(0)],
    ]
    print_table(["", "mean regret"], rows)
    if found.gap_closed is None:
        print("There is no gap to close: the best single method is never beaten.")
    else:
        interval = (
            " to ".join(map(percent, found.gap_closed_interval or ()))
            or "not known with so few instances"
        )
        print(f"Gap closed: {percent(found.gap_closed)} (95 % bootstrap interval {interval})")
    if found.beats_best_single:
        print(f"The selector beats the best single method, and uses the {found.family} model.\n")
    else:
        print(
            f"The selector does not beat the best single method, so it falls back on {found.best_single}.\n"
        )
