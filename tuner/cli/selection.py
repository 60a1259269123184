"""The selector's commands: select and train."""

import math
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict

from instances.errors import InputError
from tuner.cli.console import note, print_json, print_table
from tuner.cli.inputs import backlog_flags, check_output, load_instance
from tuner.selection.queries import check_query, select, selector_for
from tuner.selection.selector import Assessment, Selector
from tuner.study.limits import Limit, limit_of
from tuner.study.tables import at
from tuner.wording import assignments, method_flags, number, percent, solve_command


def run_select(options: Namespace) -> None:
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
    command = solve_command(options.instance or "INSTANCE", options.ratio, options.budget, limit, *flags)
    if options.json:
        print_json(asdict(choice) | {"command": command})
        return
    print(f"Use {choice.method} ({assignments(choice.params)}).")
    if choice.is_fallback:
        print("It is the best single method, which no model beat; these regrets are means over all that was measured.")
    print()
    print_table(["method", "expected regret"], [[row["method"], percent(row["regret"])] for row in choice.ranking])
    print(f"\n{command}")


def _select_each(options: Namespace, selector: Selector, among: list[str] | None, limit: Limit) -> None:
    from tuner.selection.tables import read_features

    if any(getattr(options, name) is not None for name in ("instance", "n", "m", "k", "ratio", "budget")):
        raise InputError("--features describes the instances, so give no instance, sizes or budget beside it")
    optional = ("time", "requests") if selector.is_nrp else ()
    names, instances, values = read_features(options.features, selector.feature_names, optional)
    choices = []
    for instance, row in zip(instances, values.tolist(), strict=True):
        features = {name: value for name, value in zip(names, row, strict=True) if not math.isnan(value)}
        if selector.is_nrp:
            features.setdefault("time", limit.amount)
            with at(f"{options.features}, instance {instance!r}"):
                check_query(features)
        choices.append((instance, selector.choose(features, among, countable=limit.is_counted)))
    if outside := [(instance, choice.warnings[0]) for instance, choice in choices if choice.warnings]:
        note(f"warning: {len(outside)} rows go beyond what was measured; in {outside[0][0]}, {outside[0][1]}")
    if options.json:
        print_json([{"instance": instance} | asdict(choice) for instance, choice in choices])
        return
    show = percent if selector.is_nrp else number
    rows = [[instance, choice.label, show(choice.ranking[0]["regret"])] for instance, choice in choices]
    print_table(["instance", "method", "expected regret"], rows)


def run_train(options: Namespace) -> None:
    from tuner.selection.training import train

    check_output(options.out, options.runs, options.features, options.folds)
    selector = train(options.runs, features=options.features, folds=options.folds, minimize=options.minimize)
    selector.save(options.out)
    if options.json:
        print_json(asdict(selector.assessment) | {"subsets": [asdict(each) for each in selector.assessments[1:]]})
        return
    for assessment in selector.assessments:
        _print_assessment(assessment, percent if selector.is_nrp else number)
    print(f"Saved as {options.out}")


def _print_assessment(found: Assessment, show: Callable[[float], str]) -> None:
    print(f"Among {', '.join(found.methods)}: {found.cases} cases on {found.instances} instances, {found.folds} folds")
    rows = [["selector (family chosen inside each fold)", show(found.selector_regret)]]
    rows += [[f"  {family} alone", show(regret)] for family, regret in found.family_regrets.items()]
    rows += [[f"best single method ({found.best_single})", show(found.best_single_regret)], ["oracle", show(0)]]
    print_table(["", "mean regret"], rows)
    if found.gap_closed is None:
        print("There is no gap to close: the best single method is never beaten.")
    else:
        interval = " to ".join(map(percent, found.gap_closed_interval or ())) or "not known with so few instances"
        print(f"Gap closed: {percent(found.gap_closed)} (95 % bootstrap interval {interval})")
    if found.beats_best_single:
        print(f"The selector beats the best single method, and uses the {found.family} model.\n")
    else:
        print(f"The selector does not beat the best single method, so it falls back on {found.best_single}.\n")
