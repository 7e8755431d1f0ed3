"""Shows how far a call has come: as a bar in a terminal or a notebook, or as lines in a log."""

import html
import logging
import os
import shutil
import sys
from typing import Any, Protocol, TypedDict

LOG = logging.getLogger("whittle")

_BAR_WIDTH = 24
_LOG_SECONDS = 10


class Step(TypedDict):
    """A long step. It has no tasks if it is the driver's own work, whose end is not known."""

    seconds: float
    done: int
    tasks: int
    words: str


class Display(Protocol):
    def show(self, message: str, step: Step | None) -> None:
        """Shows the present step, if it is a long one, after the latest message."""

    def close(self) -> None:
        """Takes away whatever was only for the moment."""


class Terminal:
    """One line that is redrawn."""

    def __init__(self) -> None:
        self._line = ""

    def show(self, message: str, step: Step | None) -> None:
        line = ""
        if step:
            filled = _BAR_WIDTH * step["done"] // max(1, step["tasks"])
            bar = f"[{'#' * filled:.<{_BAR_WIDTH}}] " if step["tasks"] else ""
            printable = "".join(letter for letter in message if letter.isprintable())
            line = f"{bar}{step['words']}. {printable}"[: shutil.get_terminal_size().columns - 1]
        if line != self._line:
            print(f"\r{line}\033[K", end="", file=sys.stderr, flush=True)
            self._line = line

    def close(self) -> None:
        self.show("", None)


class Notebook:
    """An output of the cell, which is updated in place and needs no widgets."""

    def __init__(self) -> None:
        self._display: Any = sys.modules["IPython.display"].display
        self._page = ""
        # An output belongs to the cell only if the cell's own thread makes it.
        self._handle = self._display({"text/plain": ""}, raw=True, display_id=True)

    def show(self, message: str, step: Step | None) -> None:
        page = ""
        if step:
            amount = f" value='{step['done']}' max='{step['tasks']}'" if step["tasks"] else ""
            page = (
                f"<progress{amount}></progress> {html.escape(step['words'])}<br><small>{html.escape(message)}</small>"
            )
        if page != self._page:
            self._handle.update(
                {"text/html": page, "text/plain": step["words"]} if step else {"text/plain": ""}, raw=True
            )
            self._page = page

    def close(self) -> None:
        self.show("", None)


class Log:
    """A plain line for every ten seconds of a step, through logging if that shows them, and else on standard error."""

    def __init__(self) -> None:
        self._lines = 0

    def show(self, message: str, step: Step | None) -> None:
        due = int(step["seconds"] // _LOG_SECONDS) if step else 0
        if step and due > self._lines:
            if LOG.isEnabledFor(logging.INFO):
                LOG.info("%s", step["words"])
            elif LOG.level == logging.NOTSET:
                print(f"whittle: {step['words']}", file=sys.stderr, flush=True)
        self._lines = due

    def close(self) -> None:
        self._lines = 0


def display() -> Display:
    """The display that suits this process. Any level on the logger "whittle" asks for plain lines."""
    if LOG.level == logging.NOTSET:
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        if hasattr(shell, "kernel"):
            return Notebook()
        if sys.stderr and sys.stderr.isatty() and os.environ.get("TERM", "dumb") != "dumb":
            return Terminal()
    return Log()
