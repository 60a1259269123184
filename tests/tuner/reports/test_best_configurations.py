"""The table of a class's best configurations, and the labels of the pictures beside it."""

from tests.tuner.search.planted import planted_record
from tuner.reports.best_configurations import best_configurations_grid
from tuner.reports.tuning_figures import effects_figure
from tuner.search.analysis.class_analysis import ClassAnalysis
from tuner.space.numeric import Integer
from tuner.space.space import Space

SPACE = Space({"n": Integer(4, low=0, high=10), "idle": Integer(1, low=1, high=2)})
CANDIDATES = [{"n": n, "idle": 1 + (n == 8)} for n in (4, 8, 5, 10, 0)]
RUNS = [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (3, 1), (4, 0)]


def analysed(**state):
    record = planted_record(SPACE, CANDIDATES, lambda each: each["n"] or None, runs=RUNS, **state)
    return ClassAnalysis(record)


def test_the_winner_comes_first_and_the_default_last():
    standings = analysed(winner=1, finalists=[0, 1, 2]).standings()

    grid = best_configurations_grid(standings, ["n"])

    titles = ["winner #1", "finalist #2", "candidate #3", "candidate #4", "default"]
    assert grid.header[1:] == titles

    rows = {row[0].text: [cell.text for cell in row[1:]] for row in grid.cells}
    assert rows["runs"] == ["2", "2", "1", "1", "1"]
    assert rows["failures"] == ["0", "0", "0", "1", "0"]
    assert rows["training gain"] == ["+50.0 %", "+20.0 %", "–", "–", "0 %"]
    assert rows["n"] == ["8", "5", "10", "0", "4"]
    assert rows["others changed"] == ["1 of 1", *["0 of 1"] * 4]


def test_a_default_that_won_is_shown_once():
    grid = best_configurations_grid(analysed(winner=0).standings(), ["n", "idle"])

    assert [title for title in grid.header if "default" in title] == ["winner (the default)"]


def test_each_effect_has_labels_on_both_axes():
    figure = effects_figure(SPACE, analysed().effects())

    labels = [(panel.get_xlabel(), panel.get_ylabel()) for panel in figure.axes]
    assert labels == [("n", "effect on quality"), ("idle", "effect on quality")]
