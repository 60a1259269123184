"""What the commands share that run a study: saying what it will take, and --dry-run."""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from tuner.api.batches import run_batch
from tuner.cli.console import note, print_json
from tuner.cli.progress import study_progress
from tuner.execution.definitions import NO_CHANGES, Changes, Definition
from tuner.execution.folders import check_resumable, folder_for
from tuner.execution.progress import Plan
from tuner.execution.workers import job_count
from tuner.measuring.batches import Batch
from tuner.wording import duration, number

_HOUR = 3600


def announce_study(
    options: Namespace, definition: Definition, plan: Plan, changes: Changes = NO_CHANGES
) -> None:
    """Say what the study will take. For a dry run that is the answer, if the folder suits."""
    folder = folder_for(definition["name"], options.out)
    text = f"{definition['name']}: {_describe(plan, options)}; results go to {folder}"

    if not options.dry_run:
        note(text)
        return

    check_resumable(folder, definition, changes)
    if getattr(options, "json", False):
        print_json(asdict(plan))
    else:
        print(text)


def run_or_announce(options: Namespace, batch: Batch, notice: str | None = None) -> Path | None:
    """Run a batch and return its folder; or for a dry run, only announce it."""
    folder = folder_for(batch.name, options.out)

    def announce() -> None:
        announce_study(options, batch.definition, batch.plan(), batch.changes)
        if notice:
            note(notice)

    if options.dry_run:
        announce()
        return None

    with study_progress(announce) as show:
        run_batch(batch, folder, options.jobs, options.scheduler, show)

    return folder


def _describe(plan: Plan, options: Namespace) -> str:
    jobs = job_count(options.jobs)
    runs = f"at most {plan.runs:,} runs"

    if plan.hours is not None:
        return f"about {duration(plan.hours * _HOUR)} or {plan.runs:,} runs, whichever ends first"

    if plan.seconds is None:
        return f"{runs}; for each second that a run takes, {plan.runs / _HOUR:.2g} core-hours"

    cost = f"{plan.seconds / _HOUR:.3g} core-hours of solving"
    if plan.work is not None:
        cost = f"{number(plan.work)} units of work; at a second a unit, {cost}"
    if not options.scheduler:
        cost += f", about {duration(plan.seconds / jobs)} with {jobs} at once"

    return f"{runs} and {cost}"
