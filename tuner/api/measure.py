"""Running several methods over many cases."""

from collections.abc import Sequence
from pathlib import Path

from instances.files.argument_types import checks_types
from instances.files.tables import read_toml
from tuner.api.arguments import Scheduler
from tuner.api.batches import run_batch
from tuner.api.targets import TARGET_KINDS
from tuner.execution.folders import folder_for
from tuner.execution.progress import OnProgress
from tuner.measuring.batches import Batch
from tuner.measuring.study_file import has_own_methods
from tuner.nrp.experiments.measurement import nrp_measurement
from tuner.study.tuning import study_name


@checks_types(scheduler=Scheduler)
def measure(
    study: str | Path,
    out: str | Path | None = None,
    *,
    replace: Sequence[str] = (),
    jobs: int | None = None,
    scheduler: str | None = None,
    on_progress: OnProgress = None,
) -> Path:
    """Run a measurement, or resume it: each of its methods on each of its cases.

    Its methods are ours, or else your own commands and functions. A folder may gain methods and
    cases, and then only their runs are made.

    Args:
        study: The measurement's TOML file.
        out: Its folder; results/NAME by default.
        replace: Labels whose stored runs are discarded, if their method has changed or gone.
        jobs: Runs at once; by default one for each core, or for each of a cluster's threads.
        scheduler: The address of a Dask scheduler to run on.
        on_progress: Called after each run, as in `tune`.

    Returns:
        The folder. It holds report.html, and the runs.csv that `train` takes.

    Raises:
        InputError: If the file or an instance is bad, a limit in work meets a solver that cannot
            be counted, or the folder holds another study or cannot be written.

    Example:
        >>> import pandas as pd
        >>> import tuner
        >>> folder = tuner.measure("examples/measurement.toml")
        >>> pd.read_csv(folder / "runs.csv").label.value_counts().to_dict()
        {'cmsa_s': 4, 'guided': 4}
    """
    batch = read_measurement(study, out, replace)
    folder = folder_for(batch.name, out)

    run_batch(batch, folder, jobs, scheduler, on_progress)
    return folder


def read_measurement(
    path: str | Path, out: str | Path | None = None, replaced: Sequence[str] = ()
) -> Batch:
    """The first half of `measure`, which is all that a dry run needs."""
    study = read_toml(path)

    if has_own_methods(study):
        from tuner.measuring.own_measurement import read_own_measurement  # start-up time

        return read_own_measurement(study, Path(path), TARGET_KINDS, replaced)

    folder = folder_for(study_name(study, path), out)
    return nrp_measurement(study, Path(path), folder, replaced)
