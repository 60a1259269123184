"""Whether a query lies within what a scenario measured."""

import numpy as np

from tuner.selection.scenario import Floats, Scenario


class MeasuredRanges:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._ranges: dict[str, tuple[float, float]] = {}

        for name, column in scenario.quantities(scenario.features).items():
            known = column[~np.isnan(column)]
            if len(known):
                self._ranges[name] = (float(known.min()), float(known.max()))

    def warnings_for(self, query: Floats) -> list[str]:
        """A sentence for each quantity of one row of features that lies outside its range."""
        quantities = self._scenario.quantities(query[np.newaxis])

        warnings = []
        for name, (low, high) in self._ranges.items():
            (value,) = quantities[name]
            if value < low or value > high:  # a missing value is neither
                measured = f"{low:,.6g} to {high:,.6g}"
                warnings.append(
                    f"{name} = {value:,.6g} lies outside what was measured ({measured})"
                )

        return warnings
