"""Printing a backlog's plan."""

from instances.model import Instance
from tuner.cli.console import print_table, printable
from tuner.nrp.planning.front import Front
from tuner.nrp.planning.plan import LeftOut, chosen_items, most_valuable_left_out
from tuner.nrp.solving.results import Result
from tuner.wording import amount

_CUSTOMERS_SHOWN = 30
_LEFT_OUT_SHOWN = 5


def print_plan(instance: Instance, result: Result) -> None:
    if items := chosen_items(instance, result):
        rows = [[item.id, item.title, amount(item.cost)] for item in items]
        print_table(["build", "title", "cost"], rows)
    else:
        print("Nothing to build within this budget.")

    if result.customers:
        print(f"\nServed: {printable(_served(result))}")

    if left_out := most_valuable_left_out(instance, result, _LEFT_OUT_SHOWN):
        print()
        header = ["left out", "title", "value", "would add", ""]
        print_table(header, [_left_out_row(each) for each in left_out])

    print_set_aside(result)
    print()


def print_set_aside(outcome: Result | Front) -> None:
    """Say how many of a backlog's items were no candidates, if any."""
    if not outcome.finished and not outcome.abandoned:
        return

    counts = f"{len(outcome.finished):,} finished, {len(outcome.abandoned):,} abandoned"
    if outcome.ruled_out:
        counts += f", {len(outcome.ruled_out):,} ruled out by a link to one of those"

    print(f"\nSet aside: {counts}.")


def _served(result: Result) -> str:
    text = ", ".join(map(str, result.customers[:_CUSTOMERS_SHOWN]))

    unnamed = len(result.customers) - _CUSTOMERS_SHOWN
    if unnamed > 0:
        text += f" and {unnamed} more"

    return text


def _left_out_row(left_out: LeftOut) -> list[str]:
    reason = f"excluded by {', '.join(left_out.clashes)}" if left_out.clashes else ""
    return [
        left_out.customer,
        left_out.title,
        amount(left_out.value),
        amount(left_out.added_cost),
        reason,
    ]
