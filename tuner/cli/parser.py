"""Every command and flag."""

import argparse
from difflib import get_close_matches
from typing import Any, NoReturn

_INSTANCE = "a Xuan, SUKP or backlog file, or a generated name such as a2000-1500-400:7"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # A prefix that works today could become ambiguous when a flag is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message}\n")

    def parse_known_args(self, *arguments: Any, **options: Any) -> Any:
        parsed, extra = super().parse_known_args(*arguments, **options)
        if extra:
            close = get_close_matches(extra[0].partition("=")[0], self._option_string_actions, n=1)
            self.error(f"unknown argument {extra[0]!r}" + (f"; did you mean {close[0]}?" if close else ""))
        return parsed, extra


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any) -> NoReturn:
        from tuner.version import version

        print(f"cmsa-tuner {version()}")
        parser.exit()


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="cmsa-tuner", description="Tune, select and run solvers for the Next Release Problem.")
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, handler, summary, add_arguments in (
        ("tune", "studies:run_tune", "find the best parameters for each class of instances", _tune),
        ("solve", "solve:run_solve", "solve one instance", _solve),
        ("select", "selection:run_select", "ask the selector which method to use", _select),
        ("replicate", "studies:run_replicate", "repeat the paper's experiment", _replicate),
        ("measure", "studies:run_measure", "run several methods over many instances", _study),
        ("train", "selection:run_train", "build a selector from a table of runs", _train),
        ("front", "planning:run_front", "show what each budget would buy", _front),
        ("report", "studies:run_report", "rebuild a study folder's tables and report", _report),
        ("generate", "solve:run_generate", "write a generated instance to a file", _generate),
        ("methods", "solve:run_methods", "list the methods and their parameters", lambda _: None),
    ):
        command = commands.add_parser(name, help=summary, description=f"{summary.capitalize()}.")
        command.set_defaults(handler=handler)
        add_arguments(command)
    return parser


def _running(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", metavar="DIR", help="the study's folder (default: results/NAME)")
    parser.add_argument("--jobs", type=int, metavar="N", help="runs at once (default: one for each core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers")
    parser.add_argument("--dry-run", action="store_true", help="check everything and print the runs and hours needed")


def _study(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY.toml")
    _running(parser)


def _tune(parser: argparse.ArgumentParser) -> None:
    _study(parser)
    _json(parser)


def _budget(parser: argparse.ArgumentParser) -> None:
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--ratio", type=float, metavar="R", help="the budget as a share of the total cost, 0 to 1")
    either.add_argument("--budget", type=float, metavar="B", help="the budget (default: the file's own)")


def _time(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--time", type=float, default=60.0, metavar="SECONDS", help="the time limit (default: 60)")


def _time_or_work(parser: argparse.ArgumentParser) -> None:
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--time", type=float, metavar="SECONDS", help="the time limit (default: 60)")
    either.add_argument(
        "--work",
        type=float,
        metavar="UNITS",
        help="a counted limit, about a second a unit, so that runs repeat exactly",
    )


def _json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def _model(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--model", metavar="FILE", help="a selector from `train` (default: the shipped one)")


def _backlog(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("for a backlog")
    group.add_argument("--customers", metavar="FILE", help="rows of id,value,requests")
    group.add_argument("--column", action="append", default=[], metavar="OURS=YOURS", help="such as value=Votes")
    group.add_argument("--default-cost", type=float, metavar="C", help="the cost of a row that has no estimate")


def _front(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instance", metavar="INSTANCE", help=_INSTANCE)
    _backlog(parser)
    _time(parser)
    parser.add_argument("--seed", type=int, default=1, metavar="S", help="(default: 1)")
    parser.add_argument("--plot", metavar="FILE", help="draw the front (.png, .svg or .pdf)")
    parser.add_argument("-o", "--out", metavar="FILE", help="write the points as CSV")
    _json(parser)


def _solve(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instance", metavar="INSTANCE", help=_INSTANCE)
    _budget(parser)
    _backlog(parser)
    parser.add_argument("-o", "--out", metavar="FILE", help="write the chosen requirements as CSV")
    parser.add_argument("--method", metavar="M", help="auto (the default), guided, exact, cmsa, cmsa_r or cmsa_s")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="a parameter; see `methods`")
    parser.add_argument(
        "--params", metavar="best.json", help="tuned parameters; `tuned` takes the shipped ones (of cmsa or guided)"
    )
    parser.add_argument("--class", dest="class_name", metavar="NAME", help="which class of --params")
    _model(parser)
    _time_or_work(parser)
    parser.add_argument("--iterations", type=int, metavar="N", help="stop after so many; the run then repeats exactly")
    parser.add_argument("--seed", type=int, default=1, metavar="S", help="(default: 1)")
    parser.add_argument("--threads", type=int, default=1, metavar="N", help="constructions at once (default: 1)")
    parser.add_argument("--plot", metavar="FILE", help="draw value, bound and gap over time (.png, .svg or .pdf)")
    _json(parser)


def _select(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instance", nargs="?", metavar="INSTANCE", help=_INSTANCE)
    _budget(parser)
    _backlog(parser)
    for flag, meaning in (("--n", "requirements"), ("--m", "customers"), ("--k", "prerequisite pairs")):
        parser.add_argument(flag, type=int, help=f"the number of {meaning}, in place of an instance")
    parser.add_argument("--features", metavar="FEATURES.csv", help="answer for each row of this table")
    _time_or_work(parser)
    parser.add_argument("--among", metavar="M,M", help="choose only among these methods")
    _model(parser)
    _json(parser)


def _replicate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instances", nargs="*", metavar="INSTANCE", help="your own, in place of the paper's 24")
    _running(parser)
    parser.add_argument("--only", metavar="GLOB", help="only the instances whose names match, such as 'c*'")
    parser.add_argument("--methods", metavar="M,M", help="only some of exact, cmsa_r, cmsa_s, tuned and auto")
    parser.add_argument("--runs", type=int, metavar="N", help="runs of each method in each cell (default: 1)")
    _time_or_work(parser)
    parser.add_argument("--params", metavar="best.json", help="your tuned parameters, in place of the shipped ones")
    size = parser.add_mutually_exclusive_group()
    size.add_argument(
        "--quick", action="store_true", help="the two smallest sizes at 3 s: about five minutes on two cores"
    )
    size.add_argument("--full", action="store_true", help="the paper's repeats: 10 of exact, 30 of the others")


def _train(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("runs", metavar="RUNS.csv", help="rows of instance,method,score, or our own runs.csv")
    parser.add_argument("--features", metavar="FEATURES.csv", help="rows of instance,<feature>,...")
    parser.add_argument("--folds", metavar="FOLDS.csv", help="rows of instance,fold (default: ten random folds)")
    parser.add_argument("--minimize", action="store_true", help="lower scores are better")
    parser.add_argument("--out", required=True, metavar="FILE", help="where to save the selector")
    _json(parser)


def _report(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR")


def _generate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="such as a2000-1500-400:7,requests=1..40")
    parser.add_argument("-o", "--out", required=True, metavar="FILE", help="written in the Xuan format")
