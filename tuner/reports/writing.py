"""Everything in a study's folder that derives from its store."""

import contextlib
import warnings
from collections.abc import Callable, Iterator

from instances.files.errors import InputError, unknown
from tuner.execution.store import Store
from tuner.measuring.study_file import is_of_own_solvers
from tuner.reports.caveats import caveats
from tuner.reports.document import Grid, Heading, Paragraph, Part, write_html, write_parts
from tuner.reports.run_table import write_run_table


@contextlib.contextmanager
def writing_outputs(store: Store) -> Iterator[None]:
    """Write the outputs after a study; after an interrupted one, only runs.csv, which is quick."""
    try:
        yield
    except KeyboardInterrupt:
        with contextlib.suppress(InputError):
            write_run_table(store)
        raise

    write_outputs(store)


def write_outputs(store: Store) -> None:
    """Write runs.csv and the files of the study's kind, and warn of its caveats.

    Raises:
        InputError: If the kind is unknown, or a file cannot be written.
    """
    kind = store.definition["kind"]
    if kind not in _WRITERS:
        raise InputError(f"{store.folder}: {unknown('kind of study', kind, _WRITERS)}")

    write_run_table(store)

    messages = caveats(store.ordered_rows())
    opening = [Paragraph(message, "warning") for message in messages]
    _WRITERS[kind](store, opening)

    for message in messages:
        warnings.warn(message, stacklevel=1)


def _write_tuning(store: Store, opening: list[Paragraph]) -> None:
    # Start-up time: `--dry-run` and bad input must not wait for pandas or Matplotlib.
    from threadpoolctl import threadpool_limits

    from tuner.reports.tuning import tuning_parts
    from tuner.search.analysis.class_analysis import ClassAnalysis
    from tuner.search.best_file import write_best
    from tuner.search.records import class_records
    from tuner.search.study_db import write_study_db

    write_best(store)

    with threadpool_limits(1):  # on matrices this small, threads only wait for each other
        analyses = [ClassAnalysis(record) for record in class_records(store)]
        write_study_db(store.folder, analyses)
        parts = [*opening, *tuning_parts(store, analyses)]

    title = f"Tuning study: {store.definition['name']}"
    _write_page(store, title, parts)


def _write_measurement(store: Store, opening: list[Paragraph]) -> None:
    # Start-up time: pandas and Matplotlib.
    from tuner.reports.measurement import measurement_parts
    from tuner.reports.own_measurement import own_measurement_parts

    parts_of = own_measurement_parts if is_of_own_solvers(store.definition) else measurement_parts

    title = f"Where each method wins: {store.definition['name']}"
    parts = [*opening, *parts_of(store)]
    write_parts(store.folder, title, parts)
    _write_page(store, title, parts)


def _write_replication(store: Store, opening: list[Paragraph]) -> None:
    from tuner.reports.replication import replication_parts  # start-up time: pandas and Matplotlib

    title = "Replication"
    parts = [*opening, *replication_parts(store)]
    write_parts(store.folder, title, parts)
    _write_page(store, title, parts)


# By the `kind` in a study's stored definition.
_WRITERS: dict[str, Callable[[Store, list[Paragraph]], None]] = {
    "tune": _write_tuning,
    "measure": _write_measurement,
    "replicate": _write_replication,
}


def _write_page(store: Store, title: str, parts: list[Part]) -> None:
    closing: list[Part] = [Heading("Versions, hardware and seeds"), _provenance_grid(store)]
    write_html(store.folder / "report.html", title, parts + closing)


def _provenance_grid(store: Store) -> Grid:
    rows = [
        *_environment_rows(store.note("environments", [])),
        ["seed of the study", str(store.definition["seed"])],
        ["runs stored", f"{len(store.rows):,}"],
    ]
    caption = (
        "The machine is the one that coordinated the study. Each run's own seed is in runs.csv."
    )
    return Grid("provenance", ["", ""], rows, caption)


def _environment_rows(environments: list[dict[str, str]]) -> list[list[str]]:
    """Each name with its values in turn, since a study may be resumed elsewhere."""
    names: dict[str, str] = {}
    for environment in environments:
        names |= environment

    rows = []
    for name in names:
        values = dict.fromkeys(environment.get(name, "") for environment in environments)
        rows.append([name, " then ".join(values)])

    return rows
