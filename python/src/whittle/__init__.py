"""Matérn and heat Gaussian processes on the globe, on road networks and on other curved spaces.

    model = whittle.fit("sst.nc")
    analysis = model.predict(grid=0.25, mask="land")

Keywords are the commands' options, with underscores for dashes. `whittle.ml` has the PySpark stages,
and `whittle.plot` draws maps.
"""

from importlib.metadata import version

from whittle._arrays import features, kernel
from whittle._calls import reporting, run
from whittle._errors import BadInputError, WhittleError, WhittleWarning
from whittle._launcher import JAR
from whittle._model import Model, fit, load
from whittle._session import session, spark_conf
from whittle._tables import Source

__version__ = version("whittle")

__all__ = [
    "JAR",
    "BadInputError",
    "Model",
    "Source",
    "WhittleError",
    "WhittleWarning",
    "features",
    "fit",
    "kernel",
    "load",
    "reporting",
    "run",
    "session",
    "spark_conf",
]
