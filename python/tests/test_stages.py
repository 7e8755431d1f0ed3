"""The PySpark stages."""

import inspect
import json
import traceback

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pyspark.ml import Pipeline, PipelineModel, Transformer
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.feature import SQLTransformer
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsWritable

import whittle
from whittle.ml import FourierFeatures, GaussianProcess, GaussianProcessModel

KERNEL = {"degree": 8, "nu": 2.5, "lengthscale": 1, "variance": 9, "noise": 0.1}


class Unchanged(Transformer, DefaultParamsReadable, DefaultParamsWritable):
    """A stage that only Python has, which makes PySpark write a pipeline itself."""

    def _transform(self, dataset):
        return dataset


@pytest.fixture(scope="module")
def table(spark, rows, tmp_path_factory):
    path = tmp_path_factory.mktemp("stages") / "rows.parquet"
    rows.to_parquet(path)
    return spark.read.parquet(str(path))


@pytest.fixture(scope="module")
def expected(rows, command, tmp_path_factory):
    """The means that the command line gives, from a model that is left in the same folder."""
    folder = tmp_path_factory.mktemp("command")
    rows.to_csv(folder / "rows.csv", index=False)
    common = ["--input", folder / "rows.csv", "--output"]
    command("fit", *common, folder / "model", "--value=sst", *(f"--{key}={value}" for key, value in KERNEL.items()))
    command("predict", *common, folder / "predicted.csv", "--model", folder / "model")
    return pd.read_csv(folder / "predicted.csv")["mean"], folder / "model"


def means(model, table, column="mean"):
    return [row[column] for row in model.transform(table).collect()]


@pytest.mark.parametrize("stage", [GaussianProcess, FourierFeatures])
def test_the_keywords_are_javas_parameters(stage):
    # PySpark lets go of the Java object along with its wrapper.
    wrapper = stage()
    java = wrapper._to_java()
    assert sorted(inspect.signature(stage).parameters) == sorted(param.name() for param in java.params())
    assert wrapper.explainParam("degree").startswith(f"degree: {java.degree().doc()}")
    assert not any(java.isSet(param) for param in java.params())


def test_every_form_of_parameter_survives_saving(tmp_path):
    params = {
        "degree": 3,
        "seed": 2**40,
        "nu": float("inf"),
        "stationary": True,
        "covariateCols": ["a,b"],
        "fillValues": [-9.0],
        "valueCol": "é",
    }
    GaussianProcess(**params).save(str(tmp_path / "stage"))
    loaded = GaussianProcess.load(str(tmp_path / "stage"))
    assert {param.name: loaded.getOrDefault(param) for param in loaded.params if loaded.isSet(param)} == params
    assert loaded.setDegree(5).getDegree() == 5
    assert not loaded.setDegree(None)._to_java().isSet(loaded._to_java().degree())


@pytest.mark.parametrize("first", [lambda: SQLTransformer(statement="SELECT * FROM __THIS__"), Unchanged])
def test_a_pipeline_gives_the_commands_numbers_before_and_after_saving(table, expected, first, tmp_path):
    Pipeline(stages=[first(), GaussianProcess(valueCol="sst", meanCol="fitted", **KERNEL)]).save(
        str(tmp_path / "pipeline")
    )
    model = Pipeline.load(str(tmp_path / "pipeline")).fit(table)
    model.save(str(tmp_path / "model"))
    for own in (model, PipelineModel.load(str(tmp_path / "model"))):
        assert_allclose(means(own, table, "fitted"), expected[0], rtol=1e-10)


def test_pipelines_cross_between_the_languages(spark, table, expected, tmp_path):
    jvm = spark.sparkContext._jvm
    Pipeline(stages=[GaussianProcess(valueCol="sst", **KERNEL)]).save(str(tmp_path / "python"))
    jvm.org.apache.spark.ml.Pipeline.load(str(tmp_path / "python")).fit(table._jdf).save(str(tmp_path / "java"))
    model = PipelineModel.load(str(tmp_path / "java"))
    assert_allclose(means(model, table), expected[0], rtol=1e-10)
    model.save(str(tmp_path / "back"))
    first = (
        jvm.org.apache.spark.ml.PipelineModel.load(str(tmp_path / "back"))
        .transform(table._jdf)
        .select("mean", spark.sparkContext._gateway.new_array(jvm.String, 0))
        .first()
    )
    assert first.getDouble(0) == pytest.approx(expected[0][0])


def test_a_cross_validator_chooses_saves_and_loads(table, expected, tmp_path):
    process = GaussianProcess(valueCol="sst", **KERNEL)
    validator = CrossValidator(
        estimator=Pipeline(stages=[process]),
        estimatorParamMaps=ParamGridBuilder().addGrid(process.noise, [1000.0, 0.1]).build(),
        evaluator=RegressionEvaluator(labelCol="sst", predictionCol="mean"),
        numFolds=2,
        parallelism=2,
    )
    validator.save(str(tmp_path / "validator"))
    CrossValidator.load(str(tmp_path / "validator")).fit(table).save(str(tmp_path / "model"))
    model = CrossValidatorModel.load(str(tmp_path / "model"))
    assert model.avgMetrics[0] > 2 * model.avgMetrics[1]
    assert_allclose(means(model, table), expected[0], rtol=1e-10)


def test_a_commands_model_has_all_its_methods(table, rows, expected):
    model = GaussianProcessModel.load(str(expected[1]))
    assert model.summary["nu"] == json.loads((expected[1] / "model.json").read_text())["nu"]
    assert model.evaluate(table)["rmse"] == pytest.approx(np.sqrt(np.mean((rows.sst - expected[0]) ** 2)))
    assert model.update(table).summary["rows"] == 600
    assert model.sample(table, 2, seed=5).columns[-2:] == ["sample_1", "sample_2"]
    assert model.suggest(table, 3).count() == 3
    assert_allclose(means(model.copy({model.meanCol: "m"}), table, "m"), expected[0], rtol=1e-10)
    assert model.getMeanCol() == "mean"


def test_features_are_those_of_the_arrays(table, rows):
    vectors = means(FourierFeatures(degree=3, lengthscale=0.5), table, "features")
    assert_allclose(np.array(vectors), whittle.features(rows, degree=3, lengthscale="0.5rad"))


def test_errors_and_warnings_are_pythons(table, expected, tmp_path):
    model = GaussianProcessModel.load(str(expected[1]))
    impossible = table.selectExpr("lon", "lat + 200 AS lat", "sst")

    def act():
        with whittle.reporting():
            model.transform(impossible).collect()

    for mistake, words in [
        (lambda: GaussianProcess(smoothness=1), "no parameter 'smoothness'"),
        (lambda: GaussianProcess(degree="many"), "degree cannot be 'many'"),
        (lambda: GaussianProcess(nu=-1).fit(table), "nu must be"),
        (lambda: Pipeline(stages=[GaussianProcess(valueCol="sst", **KERNEL)]).fit(impossible), "lat"),
        (lambda: model.transform(table.drop("lon")), "lon"),
        (lambda: GaussianProcessModel.load(str(tmp_path)), "model"),
        (act, "lat"),
    ]:
        with pytest.raises(whittle.BadInputError, match=words) as raised:
            mistake()
        assert "\tat " not in "".join(traceback.format_exception(raised.value))
    with pytest.warns(whittle.WhittleWarning, match="Skipped"):
        GaussianProcess(valueCol="sst", **KERNEL).fit(table.selectExpr("lon", "lat", "IF(lat > 0, sst, NULL) AS sst"))
