"""cmsa-tuner verify"""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from instances.files.errors import and_others
from tuner.api.verify import verify
from tuner.cli.console import print_json, printable
from tuner.cli.progress import study_progress
from tuner.nrp.verification.results import Difference, Verification
from tuner.wording import counted

DIFFERENT = 1


def run(options: Namespace) -> int | None:
    with study_progress(announce=lambda: None) as show:
        verification = verify(
            options.folder,
            sample=options.sample,
            seed=options.seed,
            instances=options.instances,
            jobs=options.jobs,
            on_progress=show,
        )

    if options.json:
        print_json({"is_exact": verification.is_exact, **asdict(verification)})
    else:
        for line in _lines(verification, Path(options.folder)):
            print(printable(line))

    return None if verification.is_exact else DIFFERENT


def _lines(verification: Verification, folder: Path) -> list[str]:
    lines = [_describe(difference) for difference in verification.differences]

    repeated = verification.checked - len(verification.differences)
    lines.append(
        f"Made again: {verification.checked:,} of {counted(verification.repeatable, 'run')}. "
        f"Repeated exactly: {repeated:,}."
    )

    if verification.timed:
        lines.append(f"Left out: {counted(verification.timed, 'run')} limited by time.")
    if verification.cut_short:
        runs = counted(verification.cut_short, "run")
        lines.append(f"Left out: {runs} that had crashed or met the wall deadline.")

    for name, (former, present) in verification.versions.items():
        lines.append(f"The study had {name} {former}; here it is {present}.")
    if verification.differences and not verification.versions:
        lines.append("All versions are the study's.")

    return lines + _table_lines(verification, folder / "runs.csv")


def _table_lines(verification: Verification, path: Path) -> list[str]:
    faults = []
    if edited := verification.edited_lines:
        faults.append(f"{path}, line {edited[0]}{and_others(len(edited))}: is not a stored run")
    if verification.missing_runs:
        faults.append(f"{path}: lacks {counted(verification.missing_runs, 'stored run')}")

    return [f"{fault}; `report` rewrites the file." for fault in faults]


def _describe(difference: Difference) -> str:
    changes = [
        "its progress differs" if column == "trace" else f"{column} was {stored}, and is {new}"
        for column, (stored, new) in difference.values.items()
    ]
    return f"Differs: {difference.run}: {'; '.join(changes)}"
