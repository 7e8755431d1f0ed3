"""The Java side of the package, and the `whittle` command."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

HOME = Path(__file__).parent / "_java"

JAR = str(HOME / "lib/whittle.jar")
"""The path of the jar, for `--jars` or `spark.jars`."""


def main() -> None:
    """Becomes bin/whittle, on the Spark that PySpark would start."""
    pyspark = find_spec("pyspark")
    if not pyspark or not pyspark.origin:
        sys.exit("error: Whittle needs PySpark. Install it with pip.")
    spark = Path(os.environ.get("SPARK_HOME") or Path(pyspark.origin).parent)
    os.environ.setdefault("WHITTLE_SPARK_CLASSPATH", str(spark / "jars/*"))
    os.execvp("bash", ["bash", str(HOME / "bin/whittle"), *sys.argv[1:]])
