"""A finished tuning study, with its runs as a table and its pictures."""

import io
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from threadpoolctl import threadpool_limits

from instances.files.argument_types import checks_types
from instances.files.errors import InputError
from tuner.api.arguments import check_at_least, chosen_class
from tuner.execution.folders import open_for_reading
from tuner.execution.store import Store
from tuner.search.records import MIN_MODELLED, ClassRecord, class_records
from tuner.search.verdict import Winner

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class TuningResult:
    """A finished tuning study. Its runs and pictures are read from its folder when asked for.

    Attributes:
        folder: Where its runs, best.json and report are.
        classes: Each class's winner by the class's name. A winner has its `params`, whether it
            `is_default`, whether it or the default is `recommended`, and its `test` against the
            default on the unseen instances: the means `tuned` and `default`, `gain`,
            `gain_interval`, `p_value`, `p_adjusted` and `verdict`.

    Example:
        >>> import tuner
        >>> result = tuner.tune("examples/bowl/study.toml")
        >>> result
        TuningResult(folder='results/bowl', verdicts={'all': 'better'})
        >>> result.classes["all"].test.p_adjusted < 0.05
        True
        >>> result.runs.query("phase == 'test'").label.value_counts().to_dict()
        {'default': 8, 'tuned': 8}
    """

    folder: Path
    classes: dict[str, Winner]

    def __repr__(self) -> str:
        verdicts = {name: winner.test.verdict for name, winner in self.classes.items()}
        return f"TuningResult(folder={str(self.folder)!r}, verdicts={verdicts})"

    @cached_property
    def runs(self) -> "pd.DataFrame":
        """A row for each run, in the order of runs.csv and with its names for the columns.

        An inactive parameter is NaN. So is a failed run's `score`, and its `output` says why.
        """
        from tuner.api.run_frame import run_frame  # start-up time: pandas

        with open_for_reading(self.folder) as store:
            return run_frame(store)

    @checks_types()
    def plot_evidence(self, class_name: str | None = None) -> "Figure":
        """Draw the winner's gain on each test instance, beside the progress of the search.

        Args:
            class_name: Which class, where the study has several.

        Returns:
            A Matplotlib figure, which a notebook shows and `savefig` writes.

        Raises:
            InputError: If the class is unknown, or the folder cannot be read.
        """
        from tuner.reports.tuning_figures import evidence_figure  # start-up time: Matplotlib

        with open_for_reading(self.folder) as store:
            figure = evidence_figure(store, _record_of(store, class_name))

        return _shown_in_notebooks(figure)

    @checks_types()
    def plot_effects(self, class_name: str | None = None, *, top: int = 12) -> "Figure":
        """Draw each parameter's importance and effect, by a model of the training runs.

        Higher is better in every panel, whether the score is maximised or minimised.

        Args:
            class_name: Which class, where the study has several.
            top: How many parameters to draw at most, from the most important down.

        Returns:
            A Matplotlib figure, which a notebook shows and `savefig` writes.

        Raises:
            InputError: If the class is unknown, fewer than four configurations have a score, or
                the folder cannot be read.
        """
        # Start-up time: Matplotlib and SciPy.
        from tuner.reports.tuning_figures import effects_figure
        from tuner.search.analysis.class_analysis import ClassAnalysis

        check_at_least("top", top, 1)
        with open_for_reading(self.folder) as store:
            record = _record_of(store, class_name)

        scored = record.scored_count
        if scored < MIN_MODELLED:
            cause = f"effects take {MIN_MODELLED} configurations with a score, and it has {scored}"
            raise InputError(f"{self.folder}, class {record.name!r}: {cause}")

        with threadpool_limits(1):  # on matrices this small, threads only wait for each other
            effects = ClassAnalysis(record).effects()

        names = sorted(effects, key=lambda name: -effects[name].importance)[:top]
        figure = effects_figure(record.space, {name: effects[name] for name in names})
        return _shown_in_notebooks(figure)


def _record_of(store: Store, class_name: str | None) -> ClassRecord:
    records = {record.name: record for record in class_records(store)}
    return records[chosen_class(class_name, records)]


def _shown_in_notebooks(figure: "Figure") -> "Figure":
    """Until pyplot has been used, IPython draws a figure only if it has this method."""
    vars(figure)["_repr_png_"] = partial(_as_png, figure)
    return figure


def _as_png(figure: "Figure") -> bytes:
    png = io.BytesIO()
    figure.savefig(png, format="png")
    return png.getvalue()
