"""The commands for one instance: solve, generate and methods."""

from argparse import Namespace

from cmsa.parameters import METHODS, declarations, defaults_of
from instances.generator import generate
from instances.model import Instance
from instances.xuan import write_xuan
from tuner.cli.console import note, print_json, print_table, solve_progress
from tuner.cli.inputs import assignments_of, check_outputs, load_instance
from tuner.cli.planning import print_plan
from tuner.execution.results import Result
from tuner.planning.plan import write_plan
from tuner.solving import AUTO, solve
from tuner.study.limits import limit_of
from tuner.wording import amount, assignments, percent

_STOPS = {
    "optimal": "proved optimal",
    "time": "the time limit",
    "work": "the work limit",
    "iterations": "the iteration limit",
    "no_solution": "the MIP found no solution, so this is the empty release",
    "killed": "the deadline; the solver overran its time limit and was killed",
    "crashed": "the solver crashed",
    "interrupted": "interrupted",
}


def run_solve(options: Namespace) -> None:
    limit = limit_of(options.time, options.work)
    params = assignments_of("--set", options.set)
    check_outputs(options)
    instance = load_instance(options)

    with solve_progress(limit) as show:
        result = solve(
            instance,
            ratio=options.ratio,
            budget=options.budget,
            method=options.method,
            params=params,
            tuned=options.params,
            class_name=options.class_name,
            model=options.model,
            time=options.time,
            work=options.work,
            iterations=options.iterations,
            seed=options.seed,
            threads=options.threads,
            on_progress=show,
        )
    if options.method in (None, AUTO) and not options.params:
        note(f"auto chose {result.method}")
    if result.stop == "crashed":
        note(f"warning: the solver crashed, so this is its best before that: {result.output.strip()[-300:]}")
    if limit.is_counted and result.stop == "killed":
        note("warning: the run met the wall deadline before its work was done, so it may not repeat")

    if options.json:
        print_json(result.to_dict())
    else:
        if instance.labels.titles is not None:
            print_plan(instance, result)
        _print_result(instance, result)
    if options.out:
        write_plan(instance, result, options.out)
    if options.plot:
        from tuner.reports.figures import progress_figure, save_picture

        save_picture(progress_figure(result), options.plot)
    if result.stop == "interrupted":
        raise KeyboardInterrupt


def run_generate(options: Namespace) -> None:
    instance = generate(options.name)
    write_xuan(instance, options.out)
    note(
        f"wrote {options.out}: {instance.n:,} requirements, {instance.m:,} customers, {instance.k:,} prerequisite pairs"
    )


def run_methods(_: Namespace) -> None:
    rows = []
    for method, entry in METHODS.items():
        if entry.fixed:
            rows.append([method, "", "", "", f"cmsa with the paper's settings, and {assignments(entry.fixed)}"])
            continue
        for name, declared in declarations(method).items():
            rules = declared.metadata
            values = " | ".join(rules["choices"]) if "choices" in rules else f"{rules['low']} to {rules['high']}"
            rows.append([method, name, str(defaults_of(method)[name]), values, rules["help"]])
    print_table(["method", "parameter", "default", "values", "meaning"], rows)


def _print_result(instance: Instance, result: Result) -> None:
    spent = f"{result.seconds:.2f} s"
    stop = _STOPS[result.stop]
    if result.work is not None:
        spent = f"{result.work:.4g} units of work ({spent})"
        if result.stop == "killed":
            stop = "the wall deadline, before its work was done"

    if result.stop in ("killed", "crashed", "interrupted") and not result.requirements:
        stop += "; nothing was found by then, so this is the empty release"

    lines = {
        "value": f"{amount(result.value)} ({result.status})",
        "bound": "none" if result.bound is None else f"{amount(result.bound)} (gap {percent(result.gap)})",
        "cost": f"{amount(result.cost)} of {amount(result.budget)}",
        "customers": f"{len(result.customers):,} of {instance.m:,}",
        "requirements": f"{len(result.requirements):,} of {instance.n:,}",
        "method": f"{result.method} ({assignments(result.params)})",
        "stopped": f"after {spent} and {result.iterations:,} iterations: {stop}",
    }
    for name, text in lines.items():
        print(f"{name:<13}{text}")
