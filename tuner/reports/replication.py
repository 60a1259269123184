"""The outline of a replication's report, on the page and in the terminal."""

from tuner.execution.store import Store
from tuner.nrp.experiments.cells import cell_table
from tuner.nrp.paper import RATIOS
from tuner.reports.document import Grid, Heading, Paragraph, Part
from tuner.reports.replication_figures import replication_pictures
from tuner.reports.replication_protocol import difference_grid, protocol_text
from tuner.reports.replication_tables import (
    one_sided_grid,
    our_methods_grid,
    two_sided_grid,
    value_grid,
    verdict_grid,
)


def replication_parts(store: Store) -> list[Part]:
    rows = store.ordered_rows()
    if not rows:
        return [Paragraph("No run has been stored yet.")]

    cells = cell_table(rows)
    return [
        Paragraph(protocol_text(store), "answer"),
        Heading("The paper's findings"),
        verdict_grid(cells),
        Heading("Values"),
        *(value_grid(cells, ratio) for ratio in RATIOS),
        Heading("The paper's tests"),
        *(two_sided_grid(cells, ratio) for ratio in RATIOS),
        one_sided_grid(cells),
        Heading("The tuned and the selected method"),
        *(our_methods_grid(cells, ratio) for ratio in RATIOS),
        Heading("Over time, size and group"),
        *replication_pictures(rows, cells),
        Heading("What differs from the paper"),
        difference_grid(store),
    ]


def terminal_grids(store: Store) -> list[Grid]:
    """The values and the verdicts, cut down to fit a terminal."""
    cells = cell_table(store.ordered_rows())
    return [
        *(value_grid(cells, ratio, with_paper=False) for ratio in RATIOS),
        verdict_grid(cells, with_evidence=False),
    ]
