"""The flags that several commands have, each defined once."""

from argparse import ArgumentParser

_INSTANCE_HELP = (
    "a Xuan or SUKP file, or a backlog in CSV or .xlsx, any of them perhaps gzipped; "
    "or a generated name such as a2000-1500-400:7"
)
TIME_HELP = "the time limit (default: 60)"


def add_instance(parser: ArgumentParser, *, is_optional: bool = False) -> None:
    nargs = "?" if is_optional else None
    parser.add_argument("instance", nargs=nargs, metavar="INSTANCE", help=_INSTANCE_HELP)

    backlog = parser.add_argument_group("for a backlog")
    backlog.add_argument("--customers", metavar="FILE", help="rows of id,value,requests")
    backlog.add_argument(
        "--column", action="append", default=[], metavar="OURS=YOURS", help="such as value=Votes"
    )
    backlog.add_argument(
        "--default-cost", type=float, metavar="C", help="the cost of a row that has no estimate"
    )


def add_budget(parser: ArgumentParser) -> None:
    either = parser.add_mutually_exclusive_group()
    either.add_argument(
        "--ratio", type=float, metavar="R", help="the budget as a share of the total cost, 0 to 1"
    )
    either.add_argument(
        "--budget", type=float, metavar="B", help="the budget (default: the file's own)"
    )


def add_limit(parser: ArgumentParser) -> None:
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--time", type=float, metavar="SECONDS", help=TIME_HELP)
    either.add_argument(
        "--work",
        type=float,
        metavar="UNITS",
        help="a counted limit, about a second a unit, so that runs repeat exactly",
    )


def add_running(parser: ArgumentParser) -> None:
    """Where and how a study runs."""
    parser.add_argument("--out", metavar="DIR", help="the study's folder (default: results/NAME)")
    parser.add_argument(
        "--jobs",
        type=int,
        metavar="N",
        help="runs at once (default: one for each core, or all that a cluster has)",
    )
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers"
    )
    parser.add_argument(
        "--dry-run",
        action="store_true",
        help="check everything and print the runs and hours needed",
    )


def add_replace(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--replace",
        metavar="M,M",
        help="discard the folder's runs of these methods, if they have changed or gone",
    )


def add_seed(parser: ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=1, metavar="S", help="(default: 1)")


def add_model(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--model", metavar="FILE", help="a selector from `train` (default: the shipped one)"
    )


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def add_verbose(parser: ArgumentParser, default: object) -> None:
    parser.add_argument(
        "--verbose",
        action="store_true",
        default=default,
        help="say what is decided and why, on standard error",
    )
