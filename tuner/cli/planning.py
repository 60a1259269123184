"""Printing a backlog's plan, and the command `front`."""

import math
from argparse import Namespace

from instances.model import Instance
from tuner.cli.console import note, print_json, print_table, progress_bar
from tuner.cli.inputs import check_outputs, load_instance
from tuner.execution.results import Result
from tuner.planning.plan import chosen_items, most_valuable_left_out
from tuner.wording import amount, number

_LEFT_OUT_SHOWN, _CUSTOMERS_SHOWN, _POINTS_SHOWN = 5, 30, 25


def print_plan(instance: Instance, result: Result) -> None:
    if items := chosen_items(instance, result):
        print_table(["build", "title", "cost"], [[name, title, amount(cost)] for name, title, cost in items])
    else:
        print("Nothing to build within this budget.")
    if served := [str(name) for name in result.customers]:
        more = f" and {len(served) - _CUSTOMERS_SHOWN} more" if len(served) > _CUSTOMERS_SHOWN else ""
        print(f"\nServed: {', '.join(served[:_CUSTOMERS_SHOWN])}{more}")
    if left_out := most_valuable_left_out(instance, result, _LEFT_OUT_SHOWN):
        rows = [
            [
                each.customer,
                each.title,
                amount(each.value),
                amount(each.added_cost),
                f"excluded by {', '.join(each.clashes)}" * bool(each.clashes),
            ]
            for each in left_out
        ]
        print()
        print_table(["left out", "title", "value", "would add", ""], rows)
    print()


def run_front(options: Namespace) -> None:
    from tuner.planning.front import front

    check_outputs(options)
    instance = load_instance(options)
    with progress_bar("{n:5.1f} s |{bar:24}| {desc}") as update:
        found = front(
            instance,
            time=options.time,
            seed=options.seed,
            on_progress=lambda seconds, count: update(seconds, options.time, f"{count} points"),
        )
    if found.stop == "crashed":
        note("warning: the solver crashed, so these are its points before that")
    if options.json:
        print_json(found.to_dict())
    else:
        shown = found.points[:: -math.ceil(len(found.points) / _POINTS_SHOWN)][::-1]
        rows = [[amount(p.cost), amount(p.value), f"{len(p.customers):,}", f"{len(p.requirements):,}"] for p in shown]
        print_table(["cost", "value", "customers", "requirements"], rows)
        part = f" ({len(shown)} shown; -o FILE writes all)" if len(shown) < len(found.points) else ""
        print(f"\n{len(found.points):,} points{part}. The front is {'' if found.complete else 'not '}proved complete.")
        print(f"Hypervolume {number(found.hypervolume)}: {math.floor(1e5 * found.share) / 1e3:g} % of the bound's.")
    if options.out:
        found.write_csv(options.out)
    if options.plot:
        from tuner.reports.figures import front_figure, save_picture

        save_picture(front_figure(found), options.plot)
    if found.stop == "interrupted":
        raise KeyboardInterrupt
