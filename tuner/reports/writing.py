"""Everything in a study's folder that derives from its store."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from instances.errors import InputError
from instances.sheets import write_sheet
from tuner.execution.store import Store, open_for_reading
from tuner.reports.document import Grid, Heading, Part, write_html, write_parts


def report(folder: str | Path) -> Path:
    """Rebuild a study's tables and pictures, finished or not, and return the path of report.html."""
    with open_for_reading(Path(folder)) as store:
        _write_outputs(store)
    return Path(folder) / "report.html"


@contextlib.contextmanager
def writing_outputs(store: Store) -> Iterator[None]:
    """Write the outputs after a study; after an interrupted one, the table of runs alone, which is quick."""
    try:
        yield
    except KeyboardInterrupt:
        with contextlib.suppress(InputError):
            _write_runs(store)
        raise
    _write_outputs(store)


def _write_outputs(store: Store) -> None:
    _write_runs(store)
    kind, name = store.definition["kind"], store.definition["name"]
    if kind == "tune":
        from tuner.reports.tuning import tuning_parts
        from tuner.search.records import class_records, write_best, write_study_db

        write_best(store)
        records = class_records(store)
        write_study_db(store, records)
        title, parts = f"Tuning study: {name}", tuning_parts(store, records)
    else:
        from tuner.reports.maps import measurement_parts
        from tuner.reports.replication import replication_parts

        title, parts = (
            (f"Where each method wins: {name}", measurement_parts(store))
            if kind == "measure"
            else ("Replication", replication_parts(store))
        )
        write_parts(store.folder, title, parts)
    write_html(store.folder / "report.html", title, [*parts, *_provenance(store)])


def _write_runs(store: Store) -> None:
    rows = sorted(
        store.rows.values(),
        key=lambda row: (
            row.cls,
            row.phase == "test",
            row.instance,
            row.ratio or 0,
            row.time or 0,
            row.seed,
            row.label,
        ),
    )
    params = sorted({name for row in rows for name in row.params})
    features = list(dict.fromkeys(name for row in rows for name in row.features))
    before = ["phase", "instance", "ratio", "budget", "time", "seed", "label", "method"]
    after = ["score", "seconds", "iterations", "status", "stop", "version", "bound"]
    # Raising `runs` can change the winner, and the earlier winner's test runs must not pass for the new one's.
    current = {pair[0] for result in (store.note("results") or {}).values() for pair in result["keys"]}
    lines = []
    for row in rows:
        cells = vars(row) | (
            {"label": "superseded"}
            if row.phase == "test" and row.label == "tuned" and current and row.key not in current
            else {}
        )
        middle = [*(row.params.get(name) for name in params), *(row.features.get(name) for name in features)]
        lines.append([row.cls, *(cells[name] for name in before), *middle, *(cells[name] for name in after)])
    header = [
        "class",
        *before,
        *(f"param_{name}" for name in params),
        *(f"feature_{name}" for name in features),
        *after,
    ]
    write_sheet(store.folder / "runs.csv", header, lines)


def _provenance(store: Store) -> list[Part]:
    environments = store.note("environments", [])
    rows = (
        [[name, " then ".join(dict.fromkeys(each.get(name, "") for each in environments))] for name in environments[0]]
        if environments
        else []
    )
    rows += [["seed of the study", str(store.definition["seed"])], ["runs stored", f"{len(store.rows):,}"]]
    caption = "The machine is the one that coordinated the study. Each run's own seed is in runs.csv."
    return [Heading("Versions, hardware and seeds"), Grid("provenance", ["", ""], rows, caption)]
