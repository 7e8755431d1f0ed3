"""Whittle's stages for PySpark. They wrap those of dev.whittle.ml, and are saved in the same form.

model = GaussianProcess(valueCol="sst").fit(observations)
predicted = model.transform(targets)
"""

from __future__ import annotations

import json
from typing import Any, TypeVar

from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable, JavaMLWriter, MLReadable
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaTransformer
from pyspark.sql import DataFrame

from whittle._calls import call
from whittle._params import Declared
from whittle._session import session

__all__ = ["FourierFeatures", "GaussianProcess", "GaussianProcessModel"]

_Loaded = TypeVar("_Loaded", bound="MLReadable[Any]")


class _Writer(JavaMLWriter):
    def save(self, path: str) -> None:
        with call():
            super().save(path)


class _Reader(JavaMLReader[_Loaded]):
    @classmethod
    def _java_loader_class(cls, clazz: type[Any]) -> str:
        return f"dev.whittle.ml.{clazz.__name__}"

    def load(self, path: str) -> _Loaded:
        with call():
            return super().load(path)


class _Stage(Declared, JavaMLWritable, JavaMLReadable[_Loaded]):
    def _open(self, stage: str, params: dict[str, Any]) -> None:
        session()
        self._java_obj = self._new_java_obj(f"dev.whittle.ml.{stage}", self.uid)
        self._set_declared_defaults(stage)
        self.setParams(**params)

    def _to_java(self) -> Any:
        with call(is_long=False):
            return super()._to_java()

    def write(self) -> JavaMLWriter:
        """A writer, whose `overwrite().save(path)` replaces a folder."""
        return _Writer(self)

    @classmethod
    def read(cls) -> JavaMLReader[_Loaded]:
        """A reader of what Python or Java has saved."""
        session()
        return _Reader(cls)


class GaussianProcess(_Stage["GaussianProcess"], JavaEstimator["GaussianProcessModel"]):
    """Fits a Matérn or heat Gaussian process. Hyperparameters that are set are held fixed, and the rest are learnt."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._open("GaussianProcess", params)

    def _create_model(self, java_model: Any) -> GaussianProcessModel:
        return GaussianProcessModel(java_model)

    def _fit(self, dataset: DataFrame) -> GaussianProcessModel:
        with call():
            # Java chooses which parameters its model takes over.
            return self._create_model(self._fit_java(dataset))


class GaussianProcessModel(_Stage["GaussianProcessModel"], JavaModel):
    """A fitted Gaussian process, whose `transform` adds `mean`, `sd` and `sd_total`. The commands read it too."""

    def __init__(self, java_model: Any = None) -> None:
        super().__init__(java_model)
        if java_model is not None:
            self._resetUid(java_model.uid())
            self._transfer_params_from_java()

    def __repr__(self) -> str:
        return f"GaussianProcessModel: {self._call_java('summary').toString()}"

    @property
    def summary(self) -> dict[str, Any]:
        """What `whittle inspect` prints: the hyperparameters, the trend and the provenance."""
        description: dict[str, Any] = json.loads(self._call_java("summary").json())
        return description

    def _transform(self, dataset: DataFrame) -> DataFrame:
        with call():
            return super()._transform(dataset)

    def _apply(self, method: str, dataset: DataFrame, *arguments: Any) -> Any:
        with call():
            return getattr(self._to_java(), method)(dataset._jdf, *arguments)

    def sample(self, targets: DataFrame, count: int = 1, seed: int = 0) -> DataFrame:
        """Adds joint draws of the field, as `sample_1` and so on. A seed gives the same fields at any targets."""
        return DataFrame(self._apply("sample", targets, count, seed), targets.sparkSession)

    def suggest(
        self,
        candidates: DataFrame,
        count: int = 1,
        criterion: str = "variance",
        *,
        minimize: bool = False,
        seed: int = 0,
    ) -> DataFrame:
        """The candidates that are best to observe next, by the criterion `variance`, `ei` or `thompson`."""
        return DataFrame(self._apply("suggest", candidates, count, criterion, minimize, seed), candidates.sparkSession)

    def update(self, observations: DataFrame) -> GaussianProcessModel:
        """A model of the earlier rows and these, with the same hyperparameters."""
        return GaussianProcessModel(self._apply("update", observations))

    def evaluate(self, observations: DataFrame) -> dict[str, float]:
        """Scores held-out rows: `rows`, `rmse`, `mae`, `nlpd`, `crps`, `coverage95`, and a classifier's `accuracy`."""
        scores = self._apply("evaluate", observations)
        names = ["rows", "rmse", "mae", "nlpd", "crps", "coverage95", "accuracy"]
        return {name: value for name in names if (value := getattr(scores, name)()) is not None}


class FourierFeatures(_Stage["FourierFeatures"], JavaTransformer):
    """Adds a space's feature map as a Vector column. With a length scale, the dot product of two rows is the kernel."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._open("FourierFeatures", params)

    def _transform(self, dataset: DataFrame) -> DataFrame:
        with call():
            return super()._transform(dataset)
