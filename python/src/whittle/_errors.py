"""What goes wrong, and what may be wrong."""

import sys
import warnings
from types import FrameType


class WhittleError(Exception):
    """Work that failed. The message is the one that a command would give."""


class BadInputError(WhittleError, ValueError):
    """Data or options that cannot be used. The message names the cause and the remedy."""


class WhittleWarning(UserWarning):
    """A reason to doubt a result."""


def warn(message: str) -> None:
    """Warns at the user's own line, however deep in Whittle or PySpark the cause is found."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("whittle", "pyspark", "contextlib"):
        frame = frame.f_back
        level += 1
    warnings.warn(message, WhittleWarning, stacklevel=level)
