package dev.whittle.report;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.domain.Domain;
import dev.whittle.draw.Layer;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Forecasts;
import dev.whittle.model.Predictions;
import dev.whittle.model.ResultColumn;
import dev.whittle.output.MapFile;
import dev.whittle.table.Extent;
import dev.whittle.table.Grid;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.TimeAxis;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Predicts a model's mean and sd wherever a report should show them. */
record Atlas(SparkSession spark, FittedModel model, View view) {

  private static final double SURVEY_DEGREES = 2;
  private static final double GLOBAL_DEGREES = 0.5;
  private static final int REGIONAL_CELLS = 400;

  /** The places times the times that a page aims at, and that it can hold. */
  static final int USUAL_VALUES = 800_000;

  private static final int MOST_VALUES = 10_000_000;

  /** Whether a domain's points have longitudes and latitudes. */
  static boolean canMap(Domain domain) {
    return domain.geography().isPresent()
        || domain.network().filter(network -> network.roads().hasPositions()).isPresent();
  }

  /** Every node or segment of a network. */
  Maps roads(Progress progress) {
    long values = (long) view.timeCount() * model.domain().size().orElseThrow();
    if (view.timeCount() > 1 && values > MOST_VALUES) {
      throw new BadInputException(
          "So many roads at %d times are %,d values, and a page holds %,d. Give --times fewer.",
          view.timeCount(), values, MOST_VALUES);
    }
    model
        .bind(view.complete(model.domain().allLocations(spark)), view.reading(model))
        .reportLevels(progress);
    return predict(model.domain().allLocations(spark), view.reading(model), Optional.empty());
  }

  /** The region asked for; or else where the data were, or the test data are; or else the globe. */
  Maps earth(Optional<Extent> tested) {
    Extent region = view.region().or(this::informed).or(() -> tested).orElse(Extent.GLOBE);
    boolean isWhole = region.isGlobal() && view.region().isEmpty();
    Extent box = isWhole ? Extent.GLOBE : region;
    double finest =
        isWhole
            ? GLOBAL_DEGREES
            : Math.max(box.east() - box.west(), box.north() - box.south()) / REGIONAL_CELLS;
    // Whole multiples of the finest cell still divide the globe.
    Grid grid =
        box.grid(
            finest * Math.ceil(Math.sqrt(view.timeCount() * box.area() / USUAL_VALUES) / finest));
    Dataset<Row> cells = grid.table(spark);
    ReadOptions reading = view.reading(model).onGrid();
    Dataset<Row> shown =
        view.mask()
            .map(mask -> mask.apply(cells, model.bind(cells, reading).lonLat()))
            .orElse(cells);
    return predict(shown, reading, Optional.of(grid));
  }

  /**
   * The maps of some places.
   *
   * @param layers one for each time
   * @param times their labels, or none
   * @param columns such as the mean and the sd, of each component if the field has several
   */
  record Maps(List<Layer> layers, List<String> times, List<ResultColumn> columns) {}

  private Maps predict(Dataset<Row> places, ReadOptions reading, Optional<Grid> grid) {
    Predictions predicted =
        Predictions.of(model, Forecasts.USUAL, model.bind(view.complete(places), reading));
    List<ResultColumn> drawn =
        predicted.added().stream()
            .filter(
                column ->
                    column.quantity() == ResultColumn.Quantity.MEAN
                        || column.quantity() == ResultColumn.Quantity.SD)
            .toList();
    List<String> labels = view.times().map(TimeAxis::labels).orElse(List.of());
    if (view.timeCount() == 1) {
      return new Maps(List.of(MapFile.layer(model, predicted.rows(), drawn, grid)), labels, drawn);
    }
    Dataset<Row> table = predicted.table().persist();
    try {
      return new Maps(
          IntStream.range(0, labels.size())
              .mapToObj(
                  t ->
                      MapFile.layer(
                          model,
                          predicted.rows().with(table.filter(view.times().orElseThrow().isAt(t))),
                          drawn,
                          grid))
              .toList(),
          labels,
          drawn);
    } finally {
      table.unpersist();
    }
  }

  /** The box in which the data have brought the sd well below the prior's. */
  private Optional<Extent> informed() {
    Grid grid = Grid.global(SURVEY_DEGREES);
    float[] survey =
        new Atlas(spark, model.latent(), view.middle())
            .predict(grid.table(spark), view.reading(model).onGrid(), Optional.of(grid))
            .layers()
            .get(0)
            .values(1);
    double[] sd = IntStream.range(0, survey.length).mapToDouble(i -> survey[i]).toArray();
    double prior = ParameterCard.priorSd(model);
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
