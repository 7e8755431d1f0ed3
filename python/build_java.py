"""Builds the jar, and lays it out in the package as the release archive has it."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

COPIED = ["bin/whittle", "conf/jvm.options", "conf/log4j2.properties", "conf/spark-local.conf", "LICENSE", "NOTICE"]


class JavaHook(BuildHookInterface[Any]):
    """Needs a JDK and Maven, unless it runs in a source distribution, which holds the jar."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        project = Path(self.root).parent
        home = Path(self.root, "src/whittle/_java")
        if not (project / "spark-jobs/pom.xml").exists():
            if not home.exists():
                raise RuntimeError("Whittle's Java sources are missing. Install from a whole checkout.")
            return

        # The launcher builds the jar if that is out of date.
        subprocess.run(["bash", project / "bin/whittle", "--version"], check=True)
        shutil.rmtree(home, ignore_errors=True)
        target = project / "spark-jobs/target"
        for name, source in {
            **{name: project / name for name in COPIED},
            "lib/whittle.jar": target / "whittle.jar",
        }.items():
            (home / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source, home / name)

        java = Path(os.environ["JAVA_HOME"], "bin/java") if os.environ.get("JAVA_HOME") else Path("java")
        classpath = f"{target / 'whittle.jar'}{os.pathsep}{(target / 'spark.classpath').read_text().strip()}"
        with (home / "params.json").open("wb") as params:
            subprocess.run([java, "-cp", classpath, "dev.whittle.python.Declarations"], stdout=params, check=True)
