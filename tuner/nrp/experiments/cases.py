"""A case: an instance with a budget and a limit."""

from dataclasses import dataclass, field, replace

from tuner.nrp.sources import source_features
from tuner.study.limits import Clock, Limit
from tuner.study.sources import Source


@dataclass(frozen=True)
class Case:
    cls: str
    source: Source  # with the budget among its options
    limit: Limit
    known_features: dict[str, float] | None = field(default=None, compare=False)

    @property
    def title(self) -> str:
        """Its name in a stored definition."""
        ratio = self.source.options["ratio"]
        budget = self.source.options["budget"]
        return f"{self.cls}: {self.source.name} (ratio {ratio}, budget {budget}, {self.limit})"

    def features(self) -> dict[str, float]:
        features = self.known_features or source_features(self.source)
        return features | {"time": self.limit.amount}

    def counted(self) -> "Case":
        """With a unit of work for each second."""
        return replace(self, limit=Limit(self.limit.amount, Clock.WORK))


def with_budget(source: Source, ratio: float | None, budget: float | None = None) -> Source:
    return replace(source, options={"ratio": ratio, "budget": budget})
