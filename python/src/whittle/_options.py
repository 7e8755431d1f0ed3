"""Python's keywords as the commands' options."""

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

# Entries of these may hold commas, so each is an option of its own. Any other list is joined.
_REPEATED = {"input", "set", "attribute", "with"}


def _text(value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.date | np.datetime64):
        return pd.Timestamp(value).isoformat()
    if isinstance(value, datetime.timedelta | np.timedelta64):
        return f"{pd.Timedelta(value) / pd.Timedelta(seconds=1):.15g}s"
    return str(value)


def texts(options: Mapping[str, Any]) -> dict[str, list[str]]:
    """The entries of each option that is given, under its key. None and False give nothing."""
    given = {}
    for name, value in options.items():
        if isinstance(value, Mapping):
            entries = [f"{key}={_text(own)}" for key, own in value.items()]
        elif isinstance(value, Iterable) and not isinstance(value, str) and getattr(value, "ndim", 1) > 0:
            entries = [_text(own) for own in value]
        else:
            entries = [] if value is None or value is False else [_text(value)]
        if entries:
            key = name.strip("_").replace("_", "-")
            given[key] = entries if key in _REPEATED or isinstance(value, Mapping) else [",".join(entries)]
    return given


def flags(options: Mapping[str, Any]) -> list[str]:
    """The same as arguments. Each value follows an equals sign, so that none is taken for a flag."""
    return [f"--{key}={entry}" for key, entries in texts(options).items() for entry in entries]
