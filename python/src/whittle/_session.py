"""Starts Spark with Whittle in it, or finds the one that is running."""

import os
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from py4j.java_gateway import JavaClass
from pyspark import SparkContext
from pyspark.sql import SparkSession

from whittle._errors import BadInputError, WhittleError
from whittle._launcher import HOME, JAR

_MEMORY_SHARE = 0.7

# A user's value for one of these is added to Whittle's, after this separator.
_JOINTS = {"spark.jars": ",", "spark.driver.extraJavaOptions": " ", "spark.executor.extraJavaOptions": " "}


def _lines(name: str) -> list[str]:
    lines = (HOME / "conf" / name).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def _local_conf() -> dict[str, str]:
    return dict(line.split(maxsplit=1) for line in _lines("spark-local.conf"))


def spark_conf() -> dict[str, str]:
    """The settings that bring Whittle into a session of your own: the jar, and the fast Java options.

        spark = SparkSession.builder.master("yarn").config(map=whittle.spark_conf()).getOrCreate()

    They take effect only if that starts the driver's JVM.
    """
    return {
        "spark.jars": Path(JAR).as_uri(),
        "spark.driver.extraJavaOptions": " ".join(_lines("jvm.options")),
        "spark.executor.extraJavaOptions": _local_conf()["spark.executor.extraJavaOptions"],
        "spark.driver.maxResultSize": "0",
        "spark.serializer.objectStreamReset": "1",
    }


def session(memory: str | None = None, conf: Mapping[str, str] | None = None) -> SparkSession:
    """The running SparkSession, or else a new one on this machine, set up as bin/whittle sets up its own.

    Args:
        memory: The most that Java may use, such as "8g". By default it is 70% of the machine's.
        conf: Further settings of Spark's, which win over Whittle's.

    Raises:
        BadInputError: If settings are given, but Spark is already running.
        WhittleError: If Java is missing, or the running Spark cannot run Whittle.
    """
    running = SparkSession.getActiveSession() or SparkSession._instantiatedSession
    if type(running).__module__.startswith("pyspark.sql.connect"):
        raise WhittleError("Whittle runs in Spark's driver, which Spark Connect does not allow. Use a classic session.")
    if SparkContext._active_spark_context and (memory or conf):
        raise BadInputError("Spark is already running, so its settings cannot change. Restart Python first.")
    spark = running or (
        SparkSession.builder.getOrCreate() if SparkContext._active_spark_context else _start(memory, conf or {})
    )
    if not isinstance(java(spark).python.Call, JavaClass):
        raise WhittleError(
            "This Spark was started without Whittle's jar. Restart it with the settings of whittle.spark_conf(),"
            f" or with --jars {JAR}."
        )
    return spark


def _start(memory: str | None, conf: Mapping[str, str]) -> SparkSession:
    if "PYSPARK_GATEWAY_PORT" in os.environ:
        # spark-submit has started the JVM, and its settings stand.
        return SparkSession.builder.config(map=dict(conf)).getOrCreate()
    if not shutil.which(os.path.join(os.environ["JAVA_HOME"], "bin/java") if os.environ.get("JAVA_HOME") else "java"):
        raise WhittleError("Whittle needs Java 17. Install it, or set JAVA_HOME.")
    settings = {"spark.master": "local[*]", "spark.app.name": "whittle", **_local_conf(), **spark_conf()}
    settings["spark.driver.memory"] = memory or f"{int(_MEMORY_SHARE * _machine_bytes()) >> 20}m"
    settings["spark.driver.extraJavaOptions"] += (
        f" -Dlog4j2.configurationFile={(HOME / 'conf/log4j2.properties').as_uri()}"
    )
    for key, value in conf.items():
        settings[key] = settings[key] + _JOINTS[key] + value if key in _JOINTS else value
    if settings["spark.master"].startswith("local"):
        # Nothing outside this machine needs to reach a local run, whose workers should be this Python.
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    return SparkSession.builder.config(map=dict(settings)).getOrCreate()


def _machine_bytes() -> int:
    """The machine's memory, or a container's if that is less."""
    sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for limit in map(Path, ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]):
        if limit.exists() and (text := limit.read_text().strip()).isdigit():
            sizes.append(int(text))
    return min(sizes)


def java(spark: SparkSession) -> Any:
    """The Java package dev.whittle."""
    jvm: Any = spark.sparkContext._jvm
    return jvm.dev.whittle
