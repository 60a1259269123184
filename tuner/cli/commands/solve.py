"""cmsa-tuner solve"""

from argparse import Namespace
from collections.abc import Collection

from cmsa.methods import method_named
from instances.model import Instance
from tuner.api.solve import AUTO, solve
from tuner.cli.console import note, print_json
from tuner.cli.inputs import assignments_of, check_outputs, load_instance
from tuner.cli.plans import print_plan
from tuner.cli.progress import solve_progress
from tuner.execution.jobs import CRASHED, CUT_SHORT, INTERRUPTED, KILLED
from tuner.nrp.planning.plan import write_plan
from tuner.nrp.solving.results import Result
from tuner.study.limits import limit_of
from tuner.wording import amount, assignments, percent

_OUTPUT_SHOWN = 300  # characters
_STOPS = {
    "optimal": "proved optimal",
    "time": "the time limit",
    "work": "the work limit",
    "iterations": "the iteration limit",
    "no_solution": "the MIP found no solution, so this is the empty release",
    KILLED: "the deadline; the solver overran its time limit and was killed",
    CRASHED: "the solver crashed",
}


def run(options: Namespace) -> None:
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
        _note_choice(result, params)
    _warn_of_early_stop(result)

    # Files first, since the reader of a pipe may leave. If one fails, the result is still printed.
    try:
        if options.out:
            write_plan(instance, result, options.out)
        if options.plot:
            _draw(result, options.plot)
    finally:
        if options.json:
            print_json(result.to_dict())
        else:
            _print_result(instance, result)

    if result.stop == INTERRUPTED:
        raise KeyboardInterrupt


def _note_choice(result: Result, given: Collection[str]) -> None:
    """With the parameters that the selector set, since two labels can share a method."""
    defaults = method_named(result.method).parameters.defaults
    chosen = {
        name: value
        for name, value in result.params.items()
        if name not in given and value != defaults[name]
    }

    details = f" ({assignments(chosen)})" if chosen else ""
    note(f"auto chose {result.method}{details}")


def _warn_of_early_stop(result: Result) -> None:
    if result.stop == CRASHED:
        output = result.output.strip()[-_OUTPUT_SHOWN:]
        note(f"warning: the solver crashed, so this is its best before that: {output}")

    if result.stop == KILLED and result.work is not None:
        note(
            "warning: the run met the wall deadline before its work was done, so it may not repeat"
        )


def _print_result(instance: Instance, result: Result) -> None:
    is_backlog = instance.labels.titles is not None
    if is_backlog:
        print_plan(instance, result)

    bound = "none"
    if result.bound is not None:
        bound = f"{amount(result.bound)} (gap {percent(result.gap)})"

    lines = {
        "value": f"{amount(result.value)} ({result.status})",
        "bound": bound,
        "cost": f"{amount(result.cost)} of {amount(result.budget)}",
        "customers": f"{len(result.customers):,} of {instance.m:,}",
        "requirements": f"{len(result.requirements):,} of {instance.n:,}",
        "method": f"{result.method} ({assignments(result.params)})",
        "stopped": f"after {_spent(result)} and {result.iterations:,} iterations: {_stop(result)}",
    }
    for name, text in lines.items():
        print(f"{name:<13}{text}")


def _spent(result: Result) -> str:
    seconds = f"{result.seconds:.2f} s"
    if result.work is None:
        return seconds

    return f"{result.work:.4g} units of work ({seconds})"


def _stop(result: Result) -> str:
    if result.stop == KILLED and result.work is not None:
        text = "the wall deadline, before its work was done"
    else:
        text = _STOPS.get(result.stop, result.stop)

    if result.stop in CUT_SHORT and not result.requirements:
        text += "; nothing was found by then, so this is the empty release"

    return text


def _draw(result: Result, path: str) -> None:
    from tuner.reports.figures import save_picture  # start-up time: Matplotlib
    from tuner.reports.result_figures import progress_figure

    save_picture(progress_figure(result), path)
