"""cmsa-tuner replicate"""

from argparse import Namespace
from pathlib import Path

from tuner.cli.console import print_table
from tuner.cli.inputs import names_in
from tuner.cli.studies import run_or_announce
from tuner.execution.folders import folder_for, open_for_reading
from tuner.nrp.experiments.replication import replication
from tuner.nrp.experiments.solver_notice import solver_notice


def run(options: Namespace) -> None:
    methods = None
    if options.methods is not None:
        methods = names_in(options.methods.lower())

    experiment = replication(
        options.instances,
        only=options.only,
        methods=methods,
        runs=options.runs,
        time=options.time,
        work=options.work,
        tuned=options.params,
        quick=options.quick,
        full=options.full,
        replace=names_in(options.replace),
    )
    batch = experiment.as_begun(folder_for(experiment.name, options.out)).batch()
    notice = solver_notice(batch.definition)

    folder = run_or_announce(options, batch, notice)
    if folder is None:
        return

    _print_tables(folder)
    if notice:
        print(f"{notice}\n")

    print(f"Report: {folder / 'report.html'}")
    print(f"Tables as Markdown, CSV and LaTeX: {folder / 'tables'}")


def _print_tables(folder: Path) -> None:
    from tuner.reports.replication import terminal_grids  # start-up time: pandas and Matplotlib

    with open_for_reading(folder) as store:
        grids = terminal_grids(store)

    for grid in grids:
        print_table(grid.header, [[cell.text for cell in row] for row in grid.cells])
        print(f"{grid.caption}\n")
