"""A case: an instance with a budget and a limit."""

from dataclasses import dataclass, replace

from tuner.nrp.sources import source_features
from tuner.study.limits import Limit
from tuner.study.sources import Source


@dataclass(frozen=True)
class Case:
    cls: str
    source: Source  # with the budget among its options
    limit: Limit

    @property
    def title(self) -> str:
        """Its name in a stored definition."""
        ratio = self.source.options["ratio"]
        budget = self.source.options["budget"]
        return f"{self.cls}: {self.source.name} (ratio {ratio}, budget {budget}, {self.limit})"

    def features(self) -> dict[str, float]:
        return source_features(self.source) | {"time": self.limit.amount}


def with_budget(source: Source, ratio: float | None, budget: float | None = None) -> Source:
    return replace(source, options={"ratio": ratio, "budget": budget})
