"""Repeating the paper's experiment."""

from collections.abc import Sequence
from pathlib import Path

from instances.files.argument_types import checks_types
from tuner.api.arguments import Scheduler
from tuner.api.batches import run_batch
from tuner.execution.folders import folder_for
from tuner.execution.progress import OnProgress
from tuner.nrp.experiments.replication import replication


@checks_types(instances=Sequence[str | Path] | None, scheduler=Scheduler)
def replicate(
    instances: Sequence[str | Path] = (),
    out: str | Path | None = None,
    *,
    only: str | None = None,
    methods: Sequence[str] | None = None,
    runs: int | None = None,
    time: float | None = None,
    work: float | None = None,
    tuned: str | Path | None = None,
    quick: bool = False,
    full: bool = False,
    replace: Sequence[str] = (),
    jobs: int | None = None,
    scheduler: str | None = None,
    on_progress: OnProgress = None,
) -> Path:
    """Run the replication, or resume it: each method on each instance, at ratios 0.3 and 0.7.

    Args:
        instances: Files or generated names; by default, instances of the paper's 24 sizes.
        out: The folder; by default under results/.
        only: A glob that the instances' names must match.
        methods: Which of exact, cmsa_r, cmsa_s, flow, tuned and auto to run; all by default.
            flow is cmsa_s with solver=flow.
        runs: Of each method in each cell; 1 by default.
        time: A limit in seconds for every method. Without it or `work`, the paper's three get
            60 s and the others 60 units of work; with `quick`, 3 of each.
        work: A limit in work, in place of `time`. SCIP's work cannot be counted, so the paper's
            three methods and `tuned` then run with solver=flow, and the report says so. flow is
            left out, since it would be cmsa_s.
        tuned: A best.json, in place of the shipped one.
        quick: Whether to run only the two smallest sizes.
        full: Whether to make the paper's repeats: 10 of exact, and 30 of the others. With `quick`,
            they are made of its short runs.
        replace: Those of the `methods` whose stored runs are discarded, if they have changed.
        jobs: Runs at once; by default one for each core, or for each of a cluster's threads.
        scheduler: The address of a Dask scheduler to run on.
        on_progress: Called after each run, as in `tune`.

    Returns:
        The folder. It holds report.html, runs.csv, and each table as Markdown, CSV and LaTeX.

    Raises:
        InputError: If an argument or an instance is bad, or the folder holds another study or
            cannot be written.

    Example:
        >>> import tuner
        >>> folder = tuner.replicate(["c200-50-40"], methods=["exact", "cmsa_s"], work=0.05)
        >>> print(folder)
        results/replication-work
        >>> (folder / "tables/values-0.3.csv").exists()
        True
    """
    experiment = replication(
        instances,
        only=only,
        methods=methods,
        runs=runs,
        time=time,
        work=work,
        tuned=tuned,
        quick=quick,
        full=full,
        replace=replace,
    )
    folder = folder_for(experiment.name, out)

    run_batch(experiment.as_begun(folder).batch(), folder, jobs, scheduler, on_progress)
    return folder
