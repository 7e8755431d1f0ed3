package dev.whittle.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import dev.whittle.cli.Run;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Pipelines that an earlier release saved still load, and give what they gave. */
class FrozenPipelinesTest {
  private static final Path FROZEN = Path.of("src/test/resources/frozen");
  private static final Path SAVED = FROZEN.resolve("pipelines/v1");

  private static Dataset<Row> table(String name) {
    return Fixtures.spark()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(FROZEN.resolve(name).toString());
  }

  private static void assertGivesTheFrozenResults(PipelineModel model, double tolerance) {
    List<Row> rows = model.transform(table("targets.csv")).collectAsList();
    Path results = SAVED.resolve("results.csv");
    assertThat(rows.stream().mapToDouble(row -> row.<Vector>getAs("harmonics").apply(2)).toArray())
        .containsExactly(Run.column(results, "harmonic"), within(1e-12));
    for (String column : List.of("first", "first_sd", "gradient_norm", "mean", "sd")) {
      assertThat(rows.stream().mapToDouble(row -> row.getAs(column)).toArray())
          .as(column)
          .containsExactly(Run.column(results, column), within(tolerance));
    }
  }

  @Test
  void aFittedPipelinePredictsAsItDid() {
    Fixtures.spark();
    assertGivesTheFrozenResults(PipelineModel.load(SAVED.resolve("fitted").toString()), 1e-8);
  }

  @Test
  void anUnfittedPipelineFitsAsItDid() {
    Dataset<Row> rows = table("rows.csv");
    assertGivesTheFrozenResults(
        Pipeline.load(SAVED.resolve("unfitted").toString()).fit(rows), 1e-5);
  }
}
