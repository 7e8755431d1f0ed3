package dev.whittle.report;

import dev.whittle.model.FittedModel;
import dev.whittle.model.Grid;
import dev.whittle.model.Outputs;
import dev.whittle.model.Reading;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Predicts a model's mean and sd wherever a report should show them. */
record Atlas(SparkSession spark, FittedModel model, View view) {
  private static final Outputs OUTPUTS = Outputs.DEFAULT;

  /** The columns of the layers that an atlas makes. */
  static final List<String> COLUMNS = List.of(OUTPUTS.mean(), OUTPUTS.sd());

  private static final double SURVEY_DEGREES = 2;
  private static final double GLOBAL_DEGREES = 0.5;
  private static final int REGIONAL_CELLS = 400;

  /** Every node or segment of a network. */
  Layer roads() {
    return predict(model.domain().allLocations(spark), view.reading(model), Optional.empty());
  }

  /** The region asked for; or else where the data were, or the test data are; or else the globe. */
  Layer earth(Optional<Extent> tested) {
    Extent region = view.region().or(this::informed).or(() -> tested).orElse(Extent.GLOBE);
    Grid grid =
        region.isGlobal() && view.region().isEmpty()
            ? Grid.global(GLOBAL_DEGREES)
            : region.grid(
                Math.max(region.east() - region.west(), region.north() - region.south())
                    / REGIONAL_CELLS);
    Dataset<Row> cells = grid.table(spark);
    Reading reading = view.reading(model).onGrid();
    Dataset<Row> shown =
        view.mask().map(mask -> mask.apply(cells, model.lonLat(cells, reading))).orElse(cells);
    return predict(shown, reading, Optional.of(grid));
  }

  private Layer predict(Dataset<Row> places, Reading reading, Optional<Grid> grid) {
    Dataset<Row> predicted = model.predict(view.complete(places), reading).table();
    return new Results(predicted, COLUMNS, model, reading, grid).layer(COLUMNS);
  }

  /** The box in which the data have brought the sd well below the prior's. */
  private Optional<Extent> informed() {
    Grid grid = Grid.global(SURVEY_DEGREES);
    float[] survey =
        new Atlas(spark, model.latent(), view)
            .predict(grid.table(spark), view.reading(model).onGrid(), Optional.of(grid))
            .values(1);
    double[] sd = IntStream.range(0, survey.length).mapToDouble(i -> survey[i]).toArray();
    double prior = Math.sqrt(model.summary().hyperparameters().kernel().variance());
    double least = Arrays.stream(sd).filter(Double::isFinite).min().orElse(prior);
    if (least > 0.8 * prior) {
      return Optional.empty();
    }
    double loose = least + 0.25 * (prior - least);
    Extent wide = around(grid, sd, loose);
    if (wide.east() - wide.west() > 240 && wide.north() - wide.south() > 90) {
      return Optional.of(Extent.GLOBE);
    }
    // A smooth field is somewhat known far beyond its data, so a region is drawn tighter.
    return Optional.of(around(grid, sd, Math.min(loose, 5 * least)).widened(SURVEY_DEGREES));
  }

  private static Extent around(Grid grid, double[] sd, double limit) {
    int[] cells = IntStream.range(0, sd.length).filter(i -> sd[i] <= limit).toArray();
    return Extent.around(
        Arrays.stream(cells).mapToDouble(i -> grid.longitude(i % grid.columns())).toArray(),
        Arrays.stream(cells).mapToDouble(i -> grid.latitude(i / grid.columns())).toArray());
  }
}
