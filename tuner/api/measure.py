"""Running several methods over many cases."""

from pathlib import Path

from instances.files.argument_types import checks_types
from tuner.api.arguments import Scheduler
from tuner.api.batches import run_batch
from tuner.execution.folders import folder_for
from tuner.execution.progress import OnProgress
from tuner.nrp.experiments.measurement import read_measurement


@checks_types(scheduler=Scheduler)
def measure(
    study: str | Path,
    out: str | Path | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_progress: OnProgress = None,
) -> Path:
    """Run a measurement, or resume it: each of its methods on each of its cases.

    Args:
        study: The measurement's TOML file.
        out: Its folder; results/NAME by default.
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
    batch = read_measurement(study)
    folder = folder_for(batch.name, out)

    run_batch(batch.as_begun(folder), folder, jobs, scheduler, on_progress)
    return folder
