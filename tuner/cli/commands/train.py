"""cmsa-tuner train"""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict

from tuner.api.train import train
from tuner.cli.console import print_json, print_table
from tuner.cli.inputs import check_output
from tuner.selection.assessment import Assessment
from tuner.wording import number, percent


def run(options: Namespace) -> None:
    check_output(options.out, options.runs, options.features, options.folds)

    selector = train(
        options.runs,
        features=options.features,
        folds=options.folds,
        minimize=options.minimize,
    )
    selector.save(options.out)

    if options.json:
        whole, *subsets = map(asdict, selector.assessments)
        print_json(whole | {"subsets": subsets})
        return

    show_regret = percent if selector.is_nrp else number
    for assessment in selector.assessments:
        print(_heading(assessment))
        print_table(["", "mean regret"], _regret_rows(assessment, show_regret))
        print(_gap_closed(assessment))
        if assessment.is_model_used and assessment.regret_error is not None:
            print(_accuracy(assessment, show_regret))
        print(_verdict(assessment))
        print()

    print(f"Saved as {options.out}")


def _heading(assessment: Assessment) -> str:
    methods = ", ".join(assessment.methods)
    cases = f"{assessment.cases} cases on {assessment.instances} instances"

    return f"Among {methods}: {cases}, {assessment.folds} folds"


def _regret_rows(assessment: Assessment, show_regret: Callable[[float], str]) -> list[list[str]]:
    regrets = {"selector": assessment.selector_regret}

    if len(assessment.family_regrets) > 1:
        regrets = {"selector (family chosen inside each fold)": assessment.selector_regret}
        for family, regret in assessment.family_regrets.items():
            regrets[f"  {family} alone"] = regret

    regrets[f"best single method ({assessment.best_single})"] = assessment.best_single_regret
    regrets["oracle"] = assessment.oracle_regret

    return [[chooser, show_regret(regret)] for chooser, regret in regrets.items()]


def _gap_closed(assessment: Assessment) -> str:
    if assessment.gap_closed is None:
        return "There is no gap to close: the best single method is never beaten."

    if assessment.gap_closed_interval is None:
        interval = "not known with so few instances"
    else:
        low, high = assessment.gap_closed_interval
        interval = f"{percent(low)} to {percent(high)}"

    return f"Gap closed: {percent(assessment.gap_closed)} (95 % bootstrap interval {interval})"


def _accuracy(assessment: Assessment, show_regret: Callable[[float], str]) -> str:
    error = show_regret(assessment.regret_error or 0)
    means_error = show_regret(assessment.overall_means_error or 0)

    return (
        f"Predicted regrets are off by {error} on average, and the overall means by {means_error}. "
        f"The 80 % intervals hold {percent(assessment.interval_coverage)} of the measured regrets."
    )


def _verdict(assessment: Assessment) -> str:
    if assessment.beats_best_single:
        return f"The selector beats the best single method, and uses the {assessment.family} model."

    if assessment.is_model_used:
        return (
            "The selector is not shown to beat the best single method. "
            f"It leaves {assessment.best_single} only where the cases near a query support that."
        )

    return (
        "The selector does not beat the best single method, "
        f"so it falls back on {assessment.best_single}."
    )
