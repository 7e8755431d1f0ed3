"""The stages under their Java names, by which PySpark looks for them when it loads a pipeline."""

from whittle.ml import FourierFeatures, GaussianProcess, GaussianProcessModel

__all__ = ["FourierFeatures", "GaussianProcess", "GaussianProcessModel"]
