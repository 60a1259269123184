"""cmsa-tuner front"""

import math
from argparse import Namespace

from tuner.api.front import front
from tuner.cli.console import note, print_json, print_table
from tuner.cli.inputs import check_outputs, load_instance
from tuner.cli.plans import print_set_aside
from tuner.cli.progress import front_progress
from tuner.execution.jobs import CRASHED, INTERRUPTED
from tuner.nrp.planning.front import Front, Point
from tuner.wording import amount, number

_POINTS_SHOWN = 25


def run(options: Namespace) -> None:
    check_outputs(options)
    instance = load_instance(options)

    with front_progress(options.time) as show:
        found = front(instance, time=options.time, seed=options.seed, on_progress=show)

    if found.stop == CRASHED:
        note("warning: the solver crashed, so these are its points before that")

    # Files first, since the reader of a pipe may leave. If one fails, the front is still printed.
    try:
        if options.out:
            found.write_csv(options.out)
        if options.plot:
            _draw(found, options.plot)
    finally:
        if options.json:
            print_json(found.to_dict())
        else:
            _print_front(found)

    if found.stop == INTERRUPTED:
        raise KeyboardInterrupt


def _print_front(found: Front) -> None:
    # An even sample that keeps the last point.
    stride = math.ceil(len(found.points) / _POINTS_SHOWN)
    shown = found.points[::-stride][::-1]
    print_table(["cost", "value", "customers", "requirements"], [_row(point) for point in shown])

    count = f"{len(found.points):,} points"
    if len(shown) < len(found.points):
        count += f" ({len(shown)} shown; -o FILE writes all)"

    proof = "proved complete" if found.complete else "not proved complete"
    print(f"\n{count}. The front is {proof}.")

    share = math.floor(1e5 * found.share) / 1e3  # rounded down, since 100 % is a proof
    print(f"Hypervolume {number(found.hypervolume)}: {share:g} % of the bound's.")
    print_set_aside(found)


def _row(point: Point) -> list[str]:
    return [
        amount(point.cost),
        amount(point.value),
        f"{len(point.customers):,}",
        f"{len(point.requirements):,}",
    ]


def _draw(found: Front, path: str) -> None:
    from tuner.reports.figures import save_picture  # start-up time: Matplotlib
    from tuner.reports.result_figures import front_figure

    save_picture(front_figure(found), path)
