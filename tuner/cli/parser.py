"""Every command and its flags."""

import argparse
from argparse import ArgumentParser
from collections.abc import Callable
from typing import Any, NoReturn

from tuner.cli import shared_flags as shared
from tuner.cli.strict_parser import StrictParser


class _PrintVersion(argparse.Action):
    def __call__(self, parser: ArgumentParser, *_: Any) -> NoReturn:
        from tuner.version import version  # start-up time: importlib.metadata

        print(f"cmsa-tuner {version()}")
        parser.exit()


def build_parser() -> ArgumentParser:
    parser = StrictParser(
        prog="cmsa-tuner",
        description="Tune, select and run solvers for the Next Release Problem.",
    )
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="show the version")
    shared.add_verbose(parser, default=False)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add(name: str, summary: str, add_flags: Callable[[ArgumentParser], None]) -> None:
        """The command is run by the module of its name in `tuner.cli.commands`."""
        command = commands.add_parser(name, help=summary, description=f"{summary.capitalize()}.")
        command.set_defaults(command=name)
        add_flags(command)
        shared.add_verbose(command, default=argparse.SUPPRESS)  # it may come before the command

    add("tune", "find the best parameters for each class of instances", _tune)
    add("solve", "solve one instance", _solve)
    add("select", "ask the selector which method to use", _select)
    add("replicate", "repeat the paper's experiment", _replicate)
    add("measure", "run several methods over many instances", _measure)
    add("train", "build a selector from a table of runs", _train)
    add("front", "show what each budget would buy", _front)
    add("report", "rebuild a study folder's tables and report", _report)
    add("verify", "check that a study's work-limited runs repeat exactly", _verify)
    add("generate", "write a generated instance to a file", _generate)
    add("methods", "list the methods and their parameters", lambda _: None)
    return parser


def _tune(parser: ArgumentParser) -> None:
    parser.add_argument(
        "study",
        metavar="STUDY",
        help="a study's TOML file; or an irace or SMAC scenario file, "
        "which has its own defaults for --out and --jobs",
    )
    shared.add_running(parser)
    parser.add_argument(
        "--try",
        dest="try_default",
        action="store_true",
        help="with --dry-run: run the default once, and show its command, output and score",
    )
    shared.add_json(parser)


def _solve(parser: ArgumentParser) -> None:
    shared.add_instance(parser)
    shared.add_budget(parser)
    parser.add_argument("-o", "--out", metavar="FILE", help="write the chosen requirements as CSV")

    parser.add_argument(
        "--method",
        metavar="M",
        help="auto (the default), one that `methods` lists, or any name that `select` ranks",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a parameter; see `methods`",
    )
    parser.add_argument(
        "--params",
        metavar="best.json",
        help="tuned parameters; `tuned` takes the shipped ones (of cmsa or guided)",
    )
    parser.add_argument(
        "--class", dest="class_name", metavar="NAME", help="which class of --params"
    )
    shared.add_model(parser)

    shared.add_limit(parser)
    parser.add_argument(
        "--iterations",
        type=int,
        metavar="N",
        help="stop after so many; the run then repeats exactly",
    )
    shared.add_seed(parser)
    parser.add_argument(
        "--threads", type=int, default=1, metavar="N", help="constructions at once (default: 1)"
    )

    parser.add_argument(
        "--plot", metavar="FILE", help="draw value, bound and gap over time (.png, .svg or .pdf)"
    )
    shared.add_json(parser)


def _select(parser: ArgumentParser) -> None:
    shared.add_instance(parser, is_optional=True)
    shared.add_budget(parser)

    sizes = {"--n": "requirements", "--m": "customers", "--k": "prerequisite pairs"}
    for flag, counted in sizes.items():
        description = f"the number of {counted}, in place of an instance"
        parser.add_argument(flag, type=int, help=description)

    parser.add_argument(
        "--features", metavar="FEATURES.csv", help="answer for each row of this table"
    )
    shared.add_limit(parser)
    parser.add_argument("--among", metavar="M,M", help="choose only among these methods")
    parser.add_argument(
        "--within",
        type=float,
        metavar="GAP",
        help="also find the least limit that comes so near the best, such as 0.001 for 0.1 %%",
    )
    shared.add_model(parser)
    shared.add_json(parser)


def _replicate(parser: ArgumentParser) -> None:
    parser.add_argument(
        "instances", nargs="*", metavar="INSTANCE", help="your own, in place of the paper's 24"
    )
    shared.add_running(parser)
    shared.add_replace(parser)

    parser.add_argument(
        "--only", metavar="GLOB", help="only the instances whose names match, such as 'c*'"
    )
    parser.add_argument(
        "--methods", metavar="M,M", help="only some of exact, cmsa_r, cmsa_s, flow, tuned and auto"
    )
    parser.add_argument(
        "--runs", type=int, metavar="N", help="runs of each method in each cell (default: 1)"
    )
    shared.add_limit(parser)
    parser.add_argument(
        "--params", metavar="best.json", help="your tuned parameters, in place of the shipped ones"
    )

    size = parser.add_mutually_exclusive_group()
    size.add_argument(
        "--quick",
        action="store_true",
        help="the two smallest sizes at 3 s: about five minutes on two cores",
    )
    size.add_argument(
        "--full", action="store_true", help="the paper's repeats: 10 of exact, 30 of the others"
    )


def _measure(parser: ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY.toml")
    shared.add_running(parser)
    shared.add_replace(parser)


def _train(parser: ArgumentParser) -> None:
    parser.add_argument(
        "runs",
        metavar="RUNS.csv",
        help="rows of instance,method,score, or of instance,<method>,...; our own runs.csv; "
        "or an ASlib scenario's folder",
    )
    parser.add_argument("--features", metavar="FEATURES.csv", help="rows of instance,<feature>,...")
    parser.add_argument(
        "--folds", metavar="FOLDS.csv", help="rows of instance,fold (default: ten random folds)"
    )
    parser.add_argument("--minimize", action="store_true", help="lower scores are better")
    parser.add_argument("--out", required=True, metavar="FILE", help="where to save the selector")
    shared.add_json(parser)


def _front(parser: ArgumentParser) -> None:
    shared.add_instance(parser)
    parser.add_argument(
        "--time", type=float, default=60.0, metavar="SECONDS", help=shared.TIME_HELP
    )
    shared.add_seed(parser)

    parser.add_argument("--plot", metavar="FILE", help="draw the front (.png, .svg or .pdf)")
    parser.add_argument("-o", "--out", metavar="FILE", help="write the points as CSV")
    shared.add_json(parser)


def _report(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR")


def _verify(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="a study's folder")
    parser.add_argument(
        "--sample", type=int, metavar="N", help="only so many runs, drawn by --seed (default: all)"
    )
    shared.add_seed(parser)
    parser.add_argument(
        "--instances", metavar="DIR", help="where the study's instance files are, if they moved"
    )
    parser.add_argument(
        "--jobs", type=int, metavar="N", help="runs at once (default: one for each core)"
    )
    shared.add_json(parser)


def _generate(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="such as a2000-1500-400:7,requests=1..40")
    parser.add_argument(
        "-o", "--out", required=True, metavar="FILE", help="written in the Xuan format"
    )
