"""Calls into Java, whose progress, warnings and errors come out as Python's own."""

import contextvars
import json
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from py4j.protocol import Py4JError, Py4JJavaError

from whittle import _progress
from whittle._errors import BadInputError, WhittleError, warn
from whittle._options import flags
from whittle._scratch import shorten
from whittle._session import java, session

_POLL_SECONDS = 0.2

# Of calls that overlap, as those of a CrossValidator's threads do, only one draws its bar.
_screen = threading.Lock()


class _Relay:
    """Brings a call's messages from Java while it runs."""

    def __init__(self, call: Any, display: _progress.Display | None) -> None:
        self._call = call
        self._display = display
        self._latest = ""
        self.warnings: list[str] = []
        self.finished = threading.Event()

    def take_messages(self) -> _progress.Step | None:
        """Logs the new messages and keeps the warnings, and returns the present step."""
        news = json.loads(self._call.poll())
        for message in news["messages"]:
            if message["isWarning"]:
                self.warnings.append(shorten(message["text"]))
            else:
                self._latest = shorten(message["text"])
                _progress.LOG.info("%s", self._latest)
        step: _progress.Step | None = news.get("step")
        return step

    def follow(self) -> None:
        try:
            while not self.finished.wait(_POLL_SECONDS):
                step = self.take_messages()
                if self._display:
                    self._display.show(self._latest, step)
        except Py4JError:
            # Java has gone, which the call itself will report.
            return


@contextmanager
def call(*, is_long: bool = True) -> Iterator[Any]:
    """Opens a dev.whittle.python.Call. Warnings are raised at its end, in the caller's thread."""
    spark = session()
    opened = java(spark).python.Call.open(spark._jsparkSession)
    display = _progress.display() if is_long and _screen.acquire(blocking=False) else None
    relay = _Relay(opened, display)
    follower = threading.Thread(target=contextvars.copy_context().run, args=[relay.follow], daemon=True)
    follower.start()
    failure = None
    try:
        yield opened
    except KeyboardInterrupt:
        opened.cancel()
        raise
    except Exception as error:
        failure = _translated(error)
        if not failure:
            raise
    finally:
        relay.finished.set()
        follower.join()
        if display:
            display.close()
            _screen.release()
        opened.close()
    relay.take_messages()
    for text in dict.fromkeys(relay.warnings):
        warn(text)
    if failure:
        raise failure from None


def _translated(error: BaseException | None) -> WhittleError | None:
    """The command line's account of a Java exception. PySpark may have wrapped that in one of its own."""
    while error and not isinstance(error, Py4JJavaError | WhittleError):
        error = error.__context__
    if not isinstance(error, Py4JJavaError):
        return None
    _progress.LOG.debug("%s", error)
    failure = java(session()).cli.Failure.of(error.java_exception)
    message = shorten(failure.message()).replace("--verbose shows", 'At the level DEBUG, the logger "whittle" shows')
    return BadInputError(message) if failure.isBadInput() else WhittleError(message)


@contextmanager
def reporting() -> Iterator[None]:
    """Gives Spark's actions Whittle's progress bar and errors.

    A stage's `transform` is lazy, so an impossible row is met only by a later action:

        with whittle.reporting():
            model.transform(targets).write.parquet("predicted")
    """
    with call():
        yield


def command(arguments: Sequence[str]) -> Any:
    """Runs a command, and returns the JSON that it prints, or None."""
    with call() as opened:
        printed = opened.command(list(arguments))
    return json.loads(printed) if printed else None


def run(name: str, *arguments: str | os.PathLike[str], **options: Any) -> Any:
    """Runs any command on the session, as `whittle.run("spectrum", graph="city.osm.pbf", rank=500, output="basis")`.

    It works on a cluster too, with paths that the executors can read.

    Returns:
        The JSON that the command prints, or None.
    """
    return command([name, *map(os.fsdecode, arguments), *flags(options)])
