"""cmsa-tuner select"""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from instances.files.errors import InputError
from tuner.api.select import select
from tuner.cli.console import note, print_json, print_table, printable
from tuner.cli.inputs import load_instance, names_in
from tuner.cli.shell_lines import backlog_flags, method_flags, solve_line
from tuner.nrp.selection.choice import Choice
from tuner.nrp.selection.queries import choose_each, selector_for
from tuner.selection.ranking import RankedMethod
from tuner.study.limits import Limit, limit_of
from tuner.wording import assignments, number, percent

_SINGLE_QUERY_OPTIONS = ("instance", "n", "m", "k", "ratio", "budget", "within")


def run(options: Namespace) -> None:
    limit = limit_of(options.time, options.work)
    among = names_in(options.among) or None

    if options.features:
        _select_each(options, limit, among)
    else:
        _select_one(options, limit, among)


def _select_one(options: Namespace, limit: Limit, among: list[str] | None) -> None:
    choice = select(
        load_instance(options) if options.instance else None,
        ratio=options.ratio,
        budget=options.budget,
        n=options.n,
        m=options.m,
        k=options.k,
        time=options.time,
        work=options.work,
        among=among,
        within=options.within,
        model=options.model,
    )
    for warning in choice.warnings:
        note(f"warning: {warning}")

    if choice.time is not None:
        limit = Limit(choice.time, limit.clock)

    instance = options.instance or "INSTANCE"
    flags = [*backlog_flags(options), *method_flags(choice.method, choice.params)]
    command = solve_line(instance, options.ratio, options.budget, limit, flags)

    if options.json:
        print_json(_as_json(choice) | {"command": command})
    else:
        is_open = among is None and not limit.is_counted  # the paper's three cannot be counted
        _print_choice(choice, limit, command, with_paper=is_open)


def _as_json(choice: Choice) -> dict[str, Any]:
    document = asdict(choice)
    if choice.time is None:
        del document["time"]

    return document


def _print_choice(choice: Choice, limit: Limit, command: str, *, with_paper: bool) -> None:
    use = choice.method if choice.label == choice.method else f"{choice.label}: {choice.method}"
    if choice.time is not None:
        use += f" for {limit}"

    print(f"Use {printable(use)} ({assignments(choice.params)}).")
    if choice.is_fallback:
        print(
            "It is the best single method, which no model beat; "
            "these regrets are means over all that was measured."
        )
    if with_paper and choice.among_paper is not None:
        print(f"Of the paper's three, judged by themselves, use {choice.among_paper}.")

    header = ["method", "expected regret", "80 % interval"]
    rows = [_regret_cells(entry["method"], entry, percent) for entry in choice.ranking]

    if choice.ranking[0]["limit_share"] is not None:
        header.append("share of the limit")
        for row, entry in zip(rows, choice.ranking, strict=True):
            row.append(percent(entry["limit_share"]))

    print()
    print_table(header, rows)
    print(f"\n{command}")


def _regret_cells(label: str, entry: RankedMethod, show: Callable[[float], str]) -> list[str]:
    return [label, show(entry["regret"]), " to ".join(map(show, entry["interval"]))]


def _select_each(options: Namespace, limit: Limit, among: list[str] | None) -> None:
    selector = selector_for(options.model)
    if any(getattr(options, name) is not None for name in _SINGLE_QUERY_OPTIONS):
        raise InputError(
            "--features describes the instances, "
            "so give no instance, sizes, budget or --within beside it"
        )

    choices = choose_each(selector, options.features, limit, among)
    _note_rows_outside(choices)

    if options.json:
        print_json([{"instance": name} | _as_json(choice) for name, choice in choices.items()])
        return

    show_regret = percent if selector.is_nrp else number
    rows = [
        [instance, *_regret_cells(choice.label, choice.ranking[0], show_regret)]
        for instance, choice in choices.items()
    ]
    print_table(["instance", "method", "expected regret", "80 % interval"], rows)


def _note_rows_outside(choices: dict[str, Choice]) -> None:
    """One line for them all, with the first as an example."""
    outside = [instance for instance, choice in choices.items() if choice.warnings]
    if not outside:
        return

    first = outside[0]
    example = f"in {first}, {choices[first].warnings[0]}"
    note(f"warning: {len(outside)} rows go beyond what was measured; {example}")
