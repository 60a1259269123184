"""Where the data is that comes with the package."""

from pathlib import Path

_DATA = Path(__file__).parents[1] / "data"

WINNER_FILES = {"cmsa": _DATA / "best.json", "guided": _DATA / "best-guided.json"}
SELECTOR_FILE = _DATA / "selector.json"
PAPER_MEANS_FILE = _DATA / "paper_means.csv"


def former_winner_files() -> list[Path]:
    """Those that were shipped once, with which older folders resume."""
    return sorted(_DATA.glob("former/best-*.json"))


def former_selector_files() -> list[Path]:
    """Those that were shipped once, with which older folders resume."""
    return sorted(_DATA.glob("former/selector-*.json"))
