"""Running a portfolio of methods over many cases."""

from pathlib import Path

from tuner.batches import run_batch
from tuner.execution.workers import OnProgress
from tuner.study.measurement import read_measurement


def measure(
    study: str | Path,
    out: str | Path | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_progress: OnProgress = None,
) -> Path:
    """Run or resume the measurement in a TOML file, and return its folder."""
    return run_batch(read_measurement(study).as_begun(out), out, jobs, scheduler, on_progress)
