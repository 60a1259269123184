"""Reading a finished tuning study."""

from pathlib import Path

from instances.files.argument_types import checks_types
from instances.files.errors import InputError
from tuner.api.tuning_result import TuningResult
from tuner.execution.folders import open_for_reading
from tuner.search.results import load_results


@checks_types()
def load_result(folder: str | Path) -> TuningResult:
    """Read the result that `tune` gave. It runs nothing, and needs neither target nor instances.

    Args:
        folder: The folder of a finished tuning study.

    Returns:
        The folder, and each class's winner with its test.

    Raises:
        InputError: If the folder holds no study, an unfinished one, or one of another kind.

    Example:
        >>> import tuner
        >>> result = tuner.tune("examples/bowl/study.toml")
        >>> tuner.load_result("results/bowl") == result
        True
    """
    with open_for_reading(Path(folder)) as store:
        kind = store.definition["kind"]
        if kind != "tune":
            cause = f"holds a study of `{kind}`, and only `tune` has such a result"
            raise InputError(f"{folder}: {cause}; its runs are in runs.csv")

        results = load_results(store)
        if not results:
            cause = f"the study is unfinished, after {len(store.rows):,} runs"
            raise InputError(f"{folder}: {cause}; `tune` resumes it, and `report` shows it so far")

    return TuningResult(Path(folder), {name: result.winner for name, result in results.items()})
