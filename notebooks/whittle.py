"""Runs bin/whittle for the notebooks, in a scratch folder."""

import json
import shlex
import subprocess
import tempfile
from pathlib import Path
from typing import Any

HOME = Path(__file__).resolve().parent.parent
WORK = Path(tempfile.mkdtemp(prefix="whittle-"))


def whittle(command: str) -> Any:
    """Shows the command's messages, and returns the JSON that it printed, if any."""
    arguments = [str(HOME / "bin/whittle"), *shlex.split(command), *overwrite(command)]
    run = subprocess.run(arguments, cwd=WORK, capture_output=True, encoding="utf-8", check=False)
    print(run.stderr, end="")
    run.check_returncode()
    return json.loads(run.stdout) if run.stdout.strip() else None


def overwrite(command: str) -> list[str]:
    """Lets a cell run twice."""
    return ["--overwrite"] if "--output" in command else []
