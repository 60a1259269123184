"""What a user may say about a backlog, beside its file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class BacklogOptions:
    """The arguments of `load` that only a backlog takes."""

    customers: str | Path | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # from a role to the file's title
    default_cost: float | None = None
