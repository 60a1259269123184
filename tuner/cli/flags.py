"""The library's messages name Python's arguments. Here they get the flags' names."""

import shlex

from instances.files.errors import Argument, Complaint

_RENAMED = {
    "class_name": "--class",
    "columns": "--column",
    "params": "--set",
    "tuned": "--params",
}


def with_flags(message: Exception | str) -> str:
    """An error or a warning as the command line words it."""
    if isinstance(message, Complaint):
        return message.worded(_as_flag)

    return str(message)


def _as_flag(argument: Argument) -> str:
    flag = _RENAMED.get(argument.name, "--" + argument.name.replace("_", "-"))

    if argument.value is None:
        return flag
    if isinstance(argument.value, dict):
        # Quoted, so that advice about a title such as "Depends on" can be pasted into a shell.
        values = {name: shlex.quote(str(value)) for name, value in argument.value.items()}
        return " ".join(f"{flag} {name}={value}" for name, value in values.items())

    return f"{flag} {argument.value}"
