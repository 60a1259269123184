"""The outline of a replication's report, on the page and in the terminal."""

import pandas as pd

from tuner.execution.store import Store
from tuner.nrp.experiments.cells import cell_table
from tuner.nrp.experiments.findings import verdicts
from tuner.nrp.experiments.steps import Step, steps_of
from tuner.nrp.paper import RATIOS
from tuner.reports.document import Grid, Heading, Paragraph, Part
from tuner.reports.replication_figures import replication_pictures
from tuner.reports.replication_protocol import difference_grid, protocol_text
from tuner.reports.replication_steps import class_grid, shortfall_grid, step_grid, step_sentences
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
    steps = steps_of(store.definition, cells)
    return [
        Paragraph(_findings_text(cells, steps), "answer"),
        *_step_grids(cells, steps),
        shortfall_grid(cells),
        Heading("The protocol"),
        Paragraph(protocol_text(store)),
        Heading("The paper's findings"),
        verdict_grid(cells),
        Heading("Class by class"),
        class_grid(cells, steps, rows),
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
    """The values, the verdicts and the steps, cut down to fit a terminal."""
    cells = cell_table(store.ordered_rows())
    return [
        *(value_grid(cells, ratio, with_paper=False) for ratio in RATIOS),
        verdict_grid(cells, with_evidence=False),
        *_step_grids(cells, steps_of(store.definition, cells)),
    ]


def _step_grids(cells: pd.DataFrame, steps: list[Step]) -> list[Grid]:
    return [step_grid(cells, steps)] if steps else []


def _findings_text(cells: pd.DataFrame, steps: list[Step]) -> str:
    main_verdicts = {ratio: verdicts(cells, ratio)[0] for ratio in RATIOS}
    outcomes = [f"{each.conclusion} at ratio {ratio}" for ratio, each in main_verdicts.items()]
    finding = main_verdicts[RATIOS[0]].finding

    opening = f"The paper's main finding, that {finding}: {', and '.join(outcomes)}."
    return " ".join([opening, *step_sentences(cells, steps)])
