"""What `measure` and `replicate` share: running a batch in its folder."""

from pathlib import Path

from tuner.execution.folders import open_for_writing
from tuner.execution.progress import OnProgress
from tuner.execution.workers import open_workers
from tuner.nrp.experiments.batches import Batch
from tuner.nrp.verification.locations import note_instance_files
from tuner.reports.writing import writing_outputs


def run_batch(
    batch: Batch, folder: Path, jobs: int | None, scheduler: str | None, on_progress: OnProgress
) -> None:
    """Make the runs that the folder lacks, and write its tables and report."""
    batch.plan()  # whatever an entrant refuses, it refuses before the folder is made

    with (
        open_for_writing(folder, batch.definition(), batch.extensible) as store,
        writing_outputs(store),
        open_workers(store, jobs, scheduler, is_counted=batch.is_counted) as workers,
    ):
        if batch.is_counted:
            note_instance_files(store, [case.source for case in batch.cases])

        batch.run(store, workers, on_progress)
