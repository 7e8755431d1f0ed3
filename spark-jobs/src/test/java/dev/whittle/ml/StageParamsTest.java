package dev.whittle.ml;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.BadInputException;
import dev.whittle.Fixtures;
import dev.whittle.catalog.Catalog;
import dev.whittle.cli.Main;
import dev.whittle.option.OptionGroup;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class StageParamsTest {
  private static Dataset<Row> rows() {
    return Fixtures.spark()
        .range(0, 200, 1, 1)
        .selectExpr(
            "rand(1) * 360 AS lon",
            "degrees(asin(2 * rand(11) - 1)) AS lat",
            "CAST(id % 3 AS INT) AS platform")
        .selectExpr(
            "*",
            "sin(radians(lat)) + 2 * platform + 0.01 * randn(2) AS value",
            "cos(radians(lon)) AS other",
            "IF(lat > 20, 'north', IF(lat < -20, 'south', 'mid-way')) AS zone",
            "lat > 0 AS above");
  }

  private static GaussianProcess small() {
    return new GaussianProcess().setDegree(2).setNu(1).setLengthscale(1).setVariance(2);
  }

  @Test
  void theEstimatorHasEveryOptionOfFitThatIsNotAboutFiles() {
    Set<String> files =
        Set.of(
            "--input",
            "--with",
            "--rejected",
            "--output",
            "--overwrite",
            "--select",
            "--min-quality",
            "--as-stored",
            "--encoding",
            "--delimiter",
            "--decimal",
            "--date-order",
            "--sheet",
            "--config",
            "--verbose",
            "--help",
            "--version");
    Map<String, String> params =
        OptionGroup.flatten(Catalog.FIT).stream()
            .collect(Collectors.toMap(option -> option.flag(), option -> option.param()));
    GaussianProcess process = new GaussianProcess();
    assertThat(Main.commands().getSubcommands().get("fit").getCommandSpec().options())
        .map(option -> option.longestName())
        .filteredOn(flag -> !files.contains(flag))
        .hasSizeGreaterThan(50)
        .allMatch(flag -> process.hasParam(params.get(flag)));
  }

  @Test
  void eachAccessorServesTheParameterOfItsName() throws ReflectiveOperationException {
    int checked = 0;
    for (Params stage :
        List.<Params>of(
            new GaussianProcess(), new FourierFeatures(), new GaussianProcessModel("model"))) {
      for (Method accessor : stage.getClass().getMethods()) {
        if (Param.class.isAssignableFrom(accessor.getReturnType())
            && accessor.getParameterCount() == 0) {
          Param<?> param = (Param<?>) accessor.invoke(stage);
          assertThat(param.name()).isEqualTo(accessor.getName());
          assertThat(stage.params()).contains(param);
          Method getter =
              stage
                  .getClass()
                  .getMethod(
                      "get"
                          + Character.toUpperCase(param.name().charAt(0))
                          + param.name().substring(1));
          if (stage.hasDefault(param)) {
            assertThat(getter.invoke(stage)).isEqualTo(stage.getOrDefault(param));
            checked++;
          }
        }
      }
    }
    assertThat(checked).isGreaterThan(30);
  }

  @Test
  void defaultsAreRegisteredAndRangesAreChecked() {
    GaussianProcess process = new GaussianProcess();
    assertThat(process.getLikelihood()).isEqualTo("gaussian");
    assertThat(process.getValueCol()).isEqualTo("value");
    assertThat(process.getCovariateCols()).isEmpty();
    assertThat(process.explainParam(process.solver()))
        .contains("auto, driver, distributed", "default: auto");
    assertThat(process.setRank(7).getRank()).isEqualTo(7);
    assertThatThrownBy(process::getNu).isInstanceOf(NoSuchElementException.class);
    assertThatThrownBy(() -> process.setBatchSize(0))
        .isInstanceOf(BadInputException.class)
        .hasMessage("batchSize must be 1 or more, not 0.");
  }

  @Test
  void aStageSurvivesJavaSerialisation() {
    assertThat(SerializationUtils.roundtrip(small().setCovariateCols("a")).getCovariateCols())
        .containsExactly("a");
  }

  static Stream<GaussianProcess> kinds() {
    return Stream.of(
        small(),
        small().setGradient(true).setMeanCol("guess"),
        small().setValueCol("above").setLikelihood("bernoulli"),
        small()
            .setValueCol("zone")
            .setLikelihood("categorical")
            .setClasses("south", "north", "mid-way")
            .setSteps(2),
        small()
            .setValueCol("platform")
            .setLikelihood("categorical")
            .setClasses("2", "0", "1")
            .setSteps(2),
        small().setSpace("tangent").setValueCol("value,other"),
        small()
            .setSpace("euclidean:2:400")
            .setCoordinatesCol("lon,lat")
            .setRank(20)
            .setGradient(true));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theEstimatorDeclaresWhatItsModelAdds(GaussianProcess process) {
    Dataset<Row> rows = rows();
    GaussianProcessModel model = process.fit(rows);
    StructType actual = model.transform(rows).schema();
    assertThat(process.transformSchema(rows.schema())).isEqualTo(actual);
    assertThat(model.transformSchema(rows.schema())).isEqualTo(actual);
  }

  @Test
  void aLaterStageReadsThePredictedClass() {
    Dataset<Row> rows = rows();
    PipelineStage score =
        new SQLTransformer()
            .setStatement("SELECT avg(IF(label_predicted = zone, 1D, 0D)) FROM __THIS__");
    PipelineModel model =
        new Pipeline()
            .setStages(
                new PipelineStage[] {
                  small().setValueCol("zone").setLikelihood("categorical").setSteps(5), score
                })
            .fit(rows);
    assertThat(model.transform(rows).first().getDouble(0)).isGreaterThan(0.9);
  }

  @Test
  void aRowOfAClassThatWasNotNamedIsInvalid() {
    assertThatThrownBy(
            () ->
                small()
                    .setValueCol("zone")
                    .setLikelihood("categorical")
                    .setClasses("north", "south")
                    .fit(rows()))
        .hasMessageContaining("'mid-way' is not among");
  }

  @Test
  void theSummaryGivesWhatTheFitFound() {
    Dataset<Row> rows = rows().withColumn("value", expr("IF(lon < 36, -999, value)"));
    GaussianProcessSummary summary =
        small()
            .setCategoricalCols("platform")
            .setFillValues(-999)
            .setWhere("platform < 2")
            .fit(rows)
            .summary();
    assertThat(summary.numInstances()).isEqualTo(rows.filter("lon >= 36 AND platform < 2").count());
    assertThat(summary.effects()).hasSize(1);
    assertThat(Math.abs(summary.effects().values().iterator().next())).isCloseTo(2, within(0.01));
    assertThat(summary.hyperparameters().noise()).isCloseTo(1e-4, within(4e-5));
    assertThat(summary.converged()).isTrue();
    assertThat(summary.resolution()).isEqualTo("spectral");
  }
}
