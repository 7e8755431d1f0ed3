package dev.whittle.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import dev.whittle.cli.Run;
import dev.whittle.kernel.Matern;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipelineTest {
  @TempDir Path folder;

  private static Dataset<Row> rows() {
    return Fixtures.spark()
        .range(0, 400, 1, 2)
        .selectExpr("rand(1) * 360 AS x", "degrees(asin(2 * rand(11) - 1)) AS y")
        .selectExpr("x", "y", "pow(sin(radians(y)), 3) + 0.01 * randn(21) AS label");
  }

  private static GaussianProcess estimator() {
    return new GaussianProcess().setLonCol("x").setLatCol("y").setValueCol("label").setDegree(4);
  }

  @Test
  void aPipelineSavesAndLoadsBeforeAndAfterFitting() throws IOException {
    String unfitted = folder.resolve("pipeline").toString();
    String fitted = folder.resolve("fitted").toString();
    new Pipeline()
        .setStages(
            new PipelineStage[] {estimator().setNu(Double.POSITIVE_INFINITY).setMeanCol("guess")})
        .save(unfitted);
    PipelineModel model = Pipeline.load(unfitted).fit(rows());
    model.save(fitted);
    PipelineModel loaded = PipelineModel.load(fitted);

    assertThat(((GaussianProcessModel) loaded.stages()[0]).hyperparameters().kernel().isHeat())
        .isTrue();
    assertThat(loaded.transform(rows()).collectAsList())
        .isEqualTo(model.transform(rows()).collectAsList());
    assertThat(loaded.transform(rows()).schema().fieldNames())
        .containsExactly("x", "y", "label", "guess", "sd", "sd_total");
  }

  @Test
  void crossValidationPicksTheDegreeThatHoldsTheField() {
    GaussianProcess process = estimator();
    CrossValidatorModel validated =
        new CrossValidator()
            .setEstimator(process)
            .setEstimatorParamMaps(
                new ParamGridBuilder().addGrid(process.degree(), new int[] {1, 3}).build())
            .setEvaluator(new RegressionEvaluator().setPredictionCol("mean"))
            .setNumFolds(2)
            .setParallelism(2)
            .fit(rows());
    assertThat(validated.avgMetrics()[1]).isLessThan(0.012);
    assertThat(validated.avgMetrics()[0]).isGreaterThan(0.1);
    assertThat(((GaussianProcessModel) validated.bestModel()).evaluate(rows()).rmse())
        .isLessThan(0.012);
  }

  @Test
  void theLibraryAndTheCommandsShareModels() throws IOException {
    GaussianProcessModel model =
        estimator().setFeatures("random").setRank(60).setSeed(5).fit(rows());
    String path = folder.resolve("model").toString();
    model.save(path);
    assertThatThrownBy(() -> model.save(path)).hasMessageContaining("exists");
    model.write().overwrite().save(path);
    assertThat(Run.ok("inspect %s", path).json().get("noise").asDouble())
        .isEqualTo(model.hyperparameters().noise());
    assertThat(GaussianProcessModel.load(path).sample(rows(), 2, 7).collectAsList())
        .isEqualTo(model.sample(rows(), 2, 7).collectAsList());
  }

  @Test
  void aStageHasCyclesAndReplicatesAndIsSavedWithThem() throws IOException {
    Dataset<Row> rows =
        Fixtures.spark()
            .range(0, 192)
            .selectExpr("id % 3 AS node", "id div 3 % 32 AS hour", "id div 96 AS week")
            .selectExpr("*", "10 * node + 5 * cos(pi() * hour / 4) + 0.1 * randn(1) AS value");
    Path edges = Run.text(folder.resolve("edges.csv"), "source,target\n0,1\n1,2\n");
    String path = folder.resolve("parts").toString();
    new GaussianProcess()
        .setGraph(edges.toString())
        .setTimeCol("hour")
        .setCycle("8")
        .setReplicatesCol("week")
        .setNu(1)
        .fit(rows)
        .save(path);
    Dataset<Row> later = Fixtures.spark().sql("SELECT 2 AS node, 804 AS hour, 7 AS week");
    assertThat(GaussianProcessModel.load(path).transform(later).first().<Double>getAs("mean"))
        .isCloseTo(15, within(0.5));
  }

  @Test
  void featuresGiveTheKernelAndFeedALinearModel() throws IOException {
    String path = folder.resolve("features").toString();
    new FourierFeatures().setLonCol("x").setLatCol("y").setDegree(3).setLengthscale(0.7).save(path);
    Dataset<Row> featured = FourierFeatures.load(path).transform(rows());

    List<Row> two = featured.takeAsList(2);
    Points points =
        Points.of(
            2,
            two.get(0).getDouble(0),
            two.get(0).getDouble(1),
            two.get(1).getDouble(0),
            two.get(1).getDouble(1));
    assertThat(two.get(0).<Vector>getAs("features").dot(two.get(1).getAs("features")))
        .isCloseTo(
            new Matern(1.5, 0.7, 1).matrix(Sphere.earth().levels(4), points, points).get(0, 1),
            within(1e-12));
    assertThat(
            new LinearRegression().setRegParam(1e-9).fit(featured).summary().rootMeanSquaredError())
        .isLessThan(0.012);
  }
}
