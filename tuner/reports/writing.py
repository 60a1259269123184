"""Everything in a study's folder that derives from its store."""

import contextlib
import warnings
from collections.abc import Iterator

from instances.files.errors import InputError
from tuner.execution.store import Store
from tuner.reports.caveats import caveats
from tuner.reports.document import Grid, Heading, Paragraph, Part, write_html, write_parts
from tuner.reports.run_table import write_run_table


@contextlib.contextmanager
def writing_outputs(store: Store) -> Iterator[None]:
    """Write the outputs after a study; after an interrupted one, the table of runs alone, which is quick."""
    try:
        yield
    except KeyboardInterrupt:
        with contextlib.suppress(InputError):
            write_run_table(store)
        raise
    write_outputs(store)


def write_outputs(store: Store) -> None:
    """Each kind's modules load here, so that `--dry-run` and bad input do not wait for the plotting libraries."""
    write_run_table(store)
    kind, name = store.definition["kind"], store.definition["name"]
    if kind == "tune":
        from tuner.reports.tuning import tuning_parts
        from tuner.search.best_file import write_best
        from tuner.search.records import class_records
        from tuner.search.study_db import write_study_db

        write_best(store)
        records = class_records(store)
        write_study_db(store.folder, records)
        title, parts = f"Tuning study: {name}", tuning_parts(store, records)
    elif kind == "measure":
        from tuner.reports.maps import measurement_parts

        title, parts = f"Where each method wins: {name}", measurement_parts(store)
    else:
        from tuner.reports.replication import replication_parts

        title, parts = "Replication", replication_parts(store)

    found = caveats(store.ordered_rows())
    parts = [*(Paragraph(caveat, "warning") for caveat in found), *parts]

    if kind != "tune":
        write_parts(store.folder, title, parts)
    write_html(store.folder / "report.html", title, [*parts, *_provenance(store)])

    for caveat in found:
        warnings.warn(caveat, stacklevel=1)


def _provenance(store: Store) -> list[Part]:
    environments = store.note("environments", [])
    names = dict.fromkeys(name for each in environments for name in each)
    rows = [
        [name, " then ".join(dict.fromkeys(each.get(name, "") for each in environments))]
        for name in names
    ]
    rows += [
        ["seed of the study", str(store.definition["seed"])],
        ["runs stored", f"{len(store.rows):,}"],
    ]
    caption = (
        "The machine is the one that coordinated the study. Each run's own seed is in runs.csv."
    )
    return [Heading("Versions, hardware and seeds"), Grid("provenance", ["", ""], rows, caption)]
