"""cmsa-tuner select"""

import math
from argparse import Namespace
from dataclasses import asdict

from instances.files.errors import InputError, at
from tuner.api.select import select
from tuner.cli.console import note, print_json, print_table
from tuner.cli.inputs import load_instance
from tuner.cli.shell_lines import backlog_flags, method_flags, solve_line
from tuner.nrp.selection.queries import check_query, selector_for
from tuner.nrp.selection.selector import Selector
from tuner.study.limits import Limit, limit_of
from tuner.wording import assignments, number, percent


def run(options: Namespace) -> None:
    among = None if options.among is None else [name.strip() for name in options.among.split(",")]
    limit = limit_of(options.time, options.work)
    if options.features:
        _select_each(options, selector_for(options.model), among, limit)
        return

    sizes = {"n": options.n, "m": options.m, "k": options.k}
    choice = select(
        load_instance(options) if options.instance else None,
        ratio=options.ratio,
        budget=options.budget,
        **sizes,
        time=options.time,
        work=options.work,
        among=among,
        model=options.model,
    )
    for warning in choice.warnings:
        note(f"warning: {warning}")
    flags = [*backlog_flags(options), *method_flags(choice.method, choice.params)]
    command = solve_line(
        options.instance or "INSTANCE", options.ratio, options.budget, limit, flags
    )
    if options.json:
        print_json(asdict(choice) | {"command": command})
        return
    print(f"Use {choice.method} ({assignments(choice.params)}).")
    if choice.is_fallback:
        print(
            "It is the best single method, which no model beat; these regrets are means over all that was measured."
        )
    print()
    print_table(
        ["method", "expected regret"],
        [[row["method"], percent(row["regret"])] for row in choice.ranking],
    )
    print(f"\n{command}")


def _select_each(
    options: Namespace, selector: Selector, among: list[str] | None, limit: Limit
) -> None:
    from tuner.nrp.selection.tables import read_features

    if any(
        getattr(options, name) is not None
        for name in ("instance", "n", "m", "k", "ratio", "budget")
    ):
        raise InputError(
            "--features describes the instances, so give no instance, sizes or budget beside it"
        )
    optional = ("time", "requests") if selector.is_nrp else ()
    names, instances, values = read_features(options.features, selector.feature_names, optional)
    choices = []
    for instance, row in zip(instances, values.tolist(), strict=True):
        features = {
            name: value for name, value in zip(names, row, strict=True) if not math.isnan(value)
        }
        if selector.is_nrp:
            features.setdefault("time", limit.amount)
            with at(f"{options.features}, instance {instance!r}"):
                check_query(features)
        choices.append((instance, selector.choose(features, among, countable=limit.is_counted)))
    if outside := [
        (instance, choice.warnings[0]) for instance, choice in choices if choice.warnings
    ]:
        note(
            f"warning: {len(outside)} rows go beyond what was measured; in {outside[0][0]}, {outside[0][1]}"
        )
    if options.json:
        print_json([{"instance": instance} | asdict(choice) for instance, choice in choices])
        return
    show = percent if selector.is_nrp else number
    rows = [
        [instance, choice.label, show(choice.ranking[0]["regret"])] for instance, choice in choices
    ]
    print_table(["instance", "method", "expected regret"], rows)
