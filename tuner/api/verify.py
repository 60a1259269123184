"""Checking that a study's counted runs repeat."""

from pathlib import Path

from instances.files.argument_types import checks_types
from instances.files.errors import Argument, InputError
from tuner.execution.folders import open_for_reading
from tuner.execution.pools import local_pool
from tuner.execution.progress import OnProgress
from tuner.execution.workers import job_count
from tuner.nrp.verification.locations import InstanceFinder
from tuner.nrp.verification.reruns import changed_versions, rerun, sample_of, tasks_of
from tuner.nrp.verification.results import Verification
from tuner.reports.table_check import check_run_table


@checks_types()
def verify(
    folder: str | Path,
    *,
    sample: int | None = None,
    seed: int = 1,
    instances: str | Path | None = None,
    jobs: int | None = None,
    on_progress: OnProgress = None,
) -> Verification:
    """Make a study's work-limited runs again, and compare them exactly. Nothing is written.

    Args:
        folder: The folder of a tuning study, a measurement or a replication.
        sample: How many of its runs, drawn at random; by default all.
        seed: Of that draw.
        instances: The folder of its instance files, where they have moved.
        jobs: Runs at once; by default one for each core.
        on_progress: Called after each run, as in `tune`.

    Returns:
        The runs that differ, and the versions that differ.

    Raises:
        InputError: If the folder holds no run that is limited by work, or an instance file is
            missing or has changed.

    Example:
        >>> import tuner
        >>> folder = tuner.measure("examples/measurement.toml")
        >>> tuner.verify(folder, sample=2).is_exact
        True
    """
    jobs = job_count(jobs)
    if sample is not None and sample < 1:
        raise InputError(Argument("sample"), f" must be at least 1, not {sample}")

    with open_for_reading(Path(folder)) as store:
        rows = store.ordered_rows()
        repeatable = [row for row in rows if row.repeatable]
        if not repeatable:
            cause = f"none of its {len(rows):,} runs was limited by work and came to its own end"
            raise InputError(f"{folder}: {cause}, and only such runs repeat exactly")

        chosen = sample_of(repeatable, sample, seed)
        finder = InstanceFinder(store, None if instances is None else Path(instances))
        tasks = tasks_of(chosen, store.definition, finder)

        table = check_run_table(store)
        versions = changed_versions(store.note("environments", []))

    with local_pool(jobs) as pool:
        differences = rerun(chosen, tasks, pool, on_progress)

    timed = sum(row.work is None for row in rows)
    return Verification(
        checked=len(chosen),
        repeatable=len(repeatable),
        timed=timed,
        cut_short=len(rows) - len(repeatable) - timed,
        differences=differences,
        edited_lines=table.edited_lines,
        missing_runs=table.missing_runs,
        versions=versions,
    )
