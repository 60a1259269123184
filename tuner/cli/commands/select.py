"""cmsa-tuner select"""

from argparse import Namespace
from dataclasses import asdict

from instances.files.errors import InputError
from tuner.api.select import select
from tuner.cli.console import note, print_json, print_table
from tuner.cli.inputs import load_instance
from tuner.cli.shell_lines import backlog_flags, method_flags, solve_line
from tuner.nrp.selection.queries import choose_each, selector_for
from tuner.nrp.selection.selector import Choice
from tuner.study.limits import Limit, limit_of
from tuner.wording import assignments, number, percent

_SINGLE_QUERY_OPTIONS = ("instance", "n", "m", "k", "ratio", "budget")


def run(options: Namespace) -> None:
    limit = limit_of(options.time, options.work)

    among = None
    if options.among is not None:
        among = [name.strip() for name in options.among.split(",")]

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
        model=options.model,
    )
    for warning in choice.warnings:
        note(f"warning: {warning}")

    instance = options.instance or "INSTANCE"
    flags = [*backlog_flags(options), *method_flags(choice.method, choice.params)]
    command = solve_line(instance, options.ratio, options.budget, limit, flags)

    if options.json:
        print_json(asdict(choice) | {"command": command})
    else:
        _print_choice(choice, command)


def _print_choice(choice: Choice, command: str) -> None:
    print(f"Use {choice.method} ({assignments(choice.params)}).")
    if choice.is_fallback:
        print(
            "It is the best single method, which no model beat; "
            "these regrets are means over all that was measured."
        )

    rows = [[entry["method"], percent(entry["regret"])] for entry in choice.ranking]
    print()
    print_table(["method", "expected regret"], rows)
    print(f"\n{command}")


def _select_each(options: Namespace, limit: Limit, among: list[str] | None) -> None:
    selector = selector_for(options.model)
    if any(getattr(options, name) is not None for name in _SINGLE_QUERY_OPTIONS):
        raise InputError(
            "--features describes the instances, so give no instance, sizes or budget beside it"
        )

    choices = choose_each(selector, options.features, limit, among)
    _note_rows_outside(choices)

    if options.json:
        print_json([{"instance": name} | asdict(choice) for name, choice in choices.items()])
        return

    show_regret = percent if selector.is_nrp else number
    rows = [
        [instance, choice.label, show_regret(choice.ranking[0]["regret"])]
        for instance, choice in choices.items()
    ]
    print_table(["instance", "method", "expected regret"], rows)


def _note_rows_outside(choices: dict[str, Choice]) -> None:
    """One line for them all, with the first as an example."""
    outside = [instance for instance, choice in choices.items() if choice.warnings]
    if not outside:
        return

    first = outside[0]
    example = f"in {first}, {choices[first].warnings[0]}"
    note(f"warning: {len(outside)} rows go beyond what was measured; {example}")
