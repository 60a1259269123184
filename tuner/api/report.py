"""Rebuilding a study's report."""

from pathlib import Path

from instances.files.argument_types import checks_types
from tuner.execution.folders import open_for_reading
from tuner.reports.writing import write_outputs


@checks_types()
def report(folder: str | Path) -> Path:
    """Rebuild all of a study's files that derive from its runs, whether or not it has finished.

    Args:
        folder: The folder of a tuning study, a measurement or a replication.

    Returns:
        The path of its report.html.

    Raises:
        InputError: If the folder holds no study, or cannot be read or written.

    Example:
        >>> import tuner
        >>> folder = tuner.measure("examples/measurement.toml")
        >>> print(tuner.report(folder))
        results/measurement/report.html
    """
    with open_for_reading(Path(folder)) as store:
        write_outputs(store)

    return Path(folder) / "report.html"
