"""What `measure` and `replicate` share: running a batch in its folder."""

from pathlib import Path

from tuner.execution.folders import open_for_writing
from tuner.execution.progress import OnProgress
from tuner.execution.workers import open_workers
from tuner.measuring.batches import Batch
from tuner.nrp.verification.locations import note_instance_files
from tuner.reports.writing import writing_outputs


def run_batch(
    batch: Batch, folder: Path, jobs: int | None, scheduler: str | None, on_progress: OnProgress
) -> None:
    """Make the runs that the folder lacks, and write its tables and report."""
    with (
        open_for_writing(folder, batch.definition, batch.changes) as store,
        writing_outputs(store),
        open_workers(store, jobs, scheduler, is_counted=batch.is_counted) as workers,
    ):
        note_instance_files(store, [task.source for task in batch.tasks if task.work])
        batch.run(store, workers, on_progress)
