"""What a measurement's folder knows of its generated instances, so that resuming makes none."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from instances.names import is_generated_name
from tuner.execution.folders import resumed_study
from tuner.measuring.study_file import is_of_own_solvers
from tuner.nrp.experiments.cases import Case

_NAME_IN_TITLE = re.compile(r": (\S+) \(ratio [^(]*$")


@dataclass(frozen=True)
class KnownCases:
    digests: dict[str, str] = field(default_factory=dict)  # by name
    features: dict[tuple[str, float], dict[str, float]] = field(default_factory=dict)  # and ratio

    def completed(self, case: Case) -> Case:
        """With its features, where a stored run has them."""
        ratio = case.source.options["ratio"]
        if ratio is None or case.source.content is not None:
            return case

        return replace(case, known_features=self.features.get((case.source.name, ratio)))


def known_cases(folder: Path) -> KnownCases:
    """A generated name means the same instance in every release. A file may have changed."""
    definition, rows = resumed_study(folder)
    if is_of_own_solvers(definition):  # to which names mean something else
        return KnownCases()

    digests = {}
    for title, digest in definition.get("cases", {}).items():
        match = _NAME_IN_TITLE.search(title)
        if match and is_generated_name(match[1]):
            digests[match[1]] = digest

    features = {(row.instance, row.ratio): row.features for row in rows if row.ratio is not None}
    return KnownCases(digests, features)
