"""The folders through which data cross to Java and back."""

import re
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Self

from whittle._errors import WhittleError
from whittle._session import session

_PREFIX = "whittle-python-"


class Scratch:
    """A local folder that lasts as long as this object."""

    def __init__(self) -> None:
        if not str(session().sparkContext.master).startswith("local"):
            raise WhittleError(
                "whittle.fit and its kin pass data through this machine's disk, which a cluster cannot read."
                " Use whittle.ml, or whittle.run with paths that the executors can read."
            )
        self._folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
        self._count = 0
        self.close = weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def path(self, name: str) -> Path:
        """A new path, whose last part is what messages will call the file."""
        self._count += 1
        folder = self._folder / str(self._count)
        folder.mkdir()
        return folder / name


def shorten(message: str) -> str:
    """A message without the folders of scratch files, which mean nothing to a user."""
    return re.sub(rf"(file:)?{re.escape(tempfile.gettempdir())}/{_PREFIX}\w+/\d+/", "", message)
