"""From the reports of a front's search to the checked front."""

from collections.abc import Callable

import moocore
import numpy as np

from cmsa.front.archive import Archive, Entry, FrontReport
from instances.model import Instance
from instances.solution import empty_release
from tuner.execution.jobs import Ending
from tuner.nrp.planning.front import Front, Point
from tuner.nrp.solving.checking import checked_solution


class FrontRecorder:
    """Keeps what one search reports, so that there is a front however the search ends."""

    def __init__(
        self, instance: Instance, on_progress: Callable[[float, int], None] | None
    ) -> None:
        self._instance = instance
        self._on_progress = on_progress
        self.has_reports = False

        nothing_built = np.packbits(np.zeros(instance.n, dtype=np.bool_))
        self._archive = Archive(instance)
        self._archive.add(Entry(0, empty_release(instance).value, nothing_built))

        self._is_complete = False
        self._bound_area = float(instance.total_cost * int(instance.weights.sum()))

    def record(self, report: FrontReport) -> None:
        self.has_reports = True
        self._is_complete = report.is_complete
        self._bound_area = report.bound_area

        for entry in report.entries:
            self._archive.add(entry)

        if self._on_progress:
            self._on_progress(report.seconds, len(self._archive.entries))

    def front(self, ending: Ending) -> Front:
        labels = self._instance.labels
        points = [self._point(entry) for entry in self._archive.entries]
        total_cost = labels.cost(self._instance.total_cost)
        volume = hypervolume([(point.cost, point.value) for point in points], total_cost)

        if self._is_complete:
            bound = volume
        else:
            bound = self._bound_area / labels.cost_scale / labels.value_scale

        return Front(
            points=points,
            hypervolume=volume,
            bound_hypervolume=bound,
            share=volume / bound if bound else 1.0,
            complete=self._is_complete,
            total_cost=total_cost,
            stop=ending.stop,
            seconds=round(ending.seconds, 4),
            finished=list(labels.finished),
            abandoned=list(labels.abandoned),
            ruled_out=list(labels.ruled_out),
        )

    def _point(self, entry: Entry) -> Point:
        labels = self._instance.labels
        solution = checked_solution(self._instance, entry.cost, entry.built, entry.value, None)

        return Point(
            cost=labels.cost(solution.cost),
            value=labels.value(solution.value),
            customers=labels.customers(solution.customers),
            requirements=labels.requirements(solution.requirements),
        )


def hypervolume(points: list[tuple[float, float]], total_cost: float) -> float:
    """The area that pairs of cost and value dominate, from the total cost and no value."""
    array = np.array(points, dtype=float)
    return float(moocore.hypervolume(array, ref=[total_cost, 0], maximise=[False, True]))
