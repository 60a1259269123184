"""The commands that work on a study's folder: tune, measure, replicate and report."""

import shlex
from argparse import Namespace
from pathlib import Path
from typing import Any

from tuner.batches import Batch, run_batch
from tuner.cli.console import note, print_json, print_table, study_progress
from tuner.execution.store import check_resumable, folder_for
from tuner.execution.workers import Plan, job_count
from tuner.wording import duration, number, solve_command


def run_tune(options: Namespace) -> None:
    from tuner.reports.summary import HEADER, footnote, summary_rows
    from tuner.search.tuning import plan_of, run_study, warn_of_weaknesses
    from tuner.study.tuning import read_tuning_study

    study = read_tuning_study(options.study)

    def announce() -> None:
        warn_of_weaknesses(study)
        _announce(options, study.definition(), plan_of(study))

    with study_progress(announce) as show:
        if options.dry_run:
            announce()
            return
        result = run_study(study, options.out, options.jobs, options.scheduler, show)
    best = result.folder / "best.json"
    if options.json:
        print(best.read_text(encoding="utf-8"), end="")
        return
    print_table(HEADER, summary_rows(result.classes))
    print(f"\n{footnote(result.classes)}\nReport: {result.folder / 'report.html'}")
    if study.target.limit:
        print("Solve an instance with the winner:")
        for cls in study.classes:
            flags = [f"--params={best}", f"--class={cls.name}"]
            flags += [f"--iterations={study.target.iterations}"] if study.target.iterations else []
            print(f"  {solve_command(cls.test[0].location, cls.ratio, cls.budget, study.target.limit, *flags)}")
    elif study.target.command:
        print(f"Run the winner, from {study.folder}:")
        for cls in study.classes:
            params = study.target.params | result.classes[cls.name].params
            print(f"  {shlex.join(study.target.arguments(params, cls.test[0].location, 1))}")


def run_measure(options: Namespace) -> None:
    from tuner.study.measurement import read_measurement

    folder = _run_batch(options, read_measurement(options.study))
    if folder:
        train = shlex.join(["cmsa-tuner", "train", str(folder / "runs.csv"), "--out", str(folder / "selector.json")])
        print(f"Report: {folder / 'report.html'}\nTrain a selector on these runs:\n  {train}")


def run_replicate(options: Namespace) -> None:
    from tuner.execution.store import open_for_reading
    from tuner.replication.paper import LABELS
    from tuner.replication.running import replication_batch
    from tuner.replication.solvers import solver_notice
    from tuner.reports.replication import terminal_grids

    methods = LABELS if options.methods is None else [name.strip().lower() for name in options.methods.split(",")]
    protocol = (options.runs, options.time, options.params, options.quick, options.full, options.work)
    batch = replication_batch(options.instances, options.only, methods, *protocol)

    notice = solver_notice(batch.definition)
    folder = _run_batch(options, batch, notice)
    if folder:
        with open_for_reading(folder) as store:
            for grid in terminal_grids(store):
                print_table(grid.header, [[cell.text for cell in row] for row in grid.cells])
                print(f"{grid.caption}\n")
        if notice:
            print(f"{notice}\n")
        print(f"Report: {folder / 'report.html'}\nTables as Markdown, CSV and LaTeX: {folder / 'tables'}")


def run_report(options: Namespace) -> None:
    from tuner.reports.writing import report

    print(report(options.folder))


def _run_batch(options: Namespace, batch: Batch, notice: str | None = None) -> Path | None:
    batch = batch.as_begun(options.out)

    def announce() -> None:
        _announce(options, batch.definition, batch.plan, batch.extensible)
        if notice:
            note(notice)

    if options.dry_run:
        announce()
        return None
    with study_progress(announce) as show:
        return run_batch(batch, options.out, options.jobs, options.scheduler, show)


def _announce(options: Namespace, definition: dict[str, Any], plan: Plan, extensible: tuple[str, ...] = ()) -> None:
    """Say what the study will take."""
    folder, jobs = folder_for(definition["name"], options.out), job_count(options.jobs)
    text = f"{definition['name']}: at most {plan.runs:,} runs"
    if plan.seconds is None:
        text += f"; for each second that a run takes, {plan.runs / 3600:.2g} core-hours"
    else:
        hours = f"{plan.seconds / 3600:.3g} core-hours of solving"
        if plan.work is None:
            text += f" and {hours}"
        else:
            text += f" and {number(plan.work)} units of work; at a second a unit, {hours}"
        text += "" if options.scheduler else f", about {duration(plan.seconds / jobs)} with {jobs} at once"
    text += f"; results go to {folder}"
    if not options.dry_run:
        note(text)
        return
    check_resumable(folder, definition, extensible)
    if getattr(options, "json", False):
        print_json(vars(plan))
    else:
        print(text)
