"""Building a selector from a table of runs."""

from pathlib import Path

from instances.files.errors import InputError, at
from tuner.nrp.paper import PAPER_METHODS
from tuner.nrp.selection.selector import Assessment, Selector
from tuner.nrp.selection.tables import read_evidence, read_folds
from tuner.selection.evidence import Evidence
from tuner.selection.validation import OUTER_FOLDS, assess, random_folds

_SEED = 1


def train(
    runs: str | Path,
    *,
    features: str | Path | None = None,
    folds: str | Path | None = None,
    minimize: bool = False,
) -> Selector:
    """Compare model families by nested cross-validation, and keep one only if it beats the best single method."""
    evidence, settings = read_evidence(runs, features, minimize)
    with at(str(runs)):
        if len(evidence.methods) < 2:
            raise InputError("a selector needs scores of at least two methods")
        evidence = evidence.among(evidence.methods)
        if len(set(evidence.instances)) < 2:
            raise InputError(
                "cross-validation needs at least two instances on which methods can be compared"
            )
    assessments = [_assess(evidence, folds)]
    if evidence.is_nrp and set(PAPER_METHODS) < set(evidence.methods):  # the paper's own question
        assessments.append(_assess(evidence.among(PAPER_METHODS), folds))
    return Selector(evidence, assessments, settings, _SEED)


def _assess(evidence: Evidence, folds: str | Path | None) -> Assessment:
    fold_of = (
        read_folds(folds, evidence.instances)
        if folds
        else random_folds(evidence.instances, OUTER_FOLDS, _SEED)
    )
    return assess(evidence, fold_of, _SEED)
