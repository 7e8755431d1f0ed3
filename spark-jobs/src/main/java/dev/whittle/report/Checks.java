package dev.whittle.report;

import static org.apache.spark.sql.functions.col;

import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.distributed.Collected;
import dev.whittle.draw.Chart;
import dev.whittle.draw.Layer;
import dev.whittle.inference.Scores;
import dev.whittle.model.Comparison;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Predictions;
import dev.whittle.model.Units;
import dev.whittle.output.MapFile;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A model against held-out observations: scores on all of them, and plots of a sample. */
public final class Checks {
  private static final int MOST_PLOTTED = 200_000;
  private static final double BIN = 0.25;
  private static final double REACH = 5;

  private final Scores scores;
  private final double[] z;
  private final Optional<Layer> residuals;

  Checks(Scores scores, double[] z, Optional<Layer> residuals) {
    this.scores = scores;
    this.z = z;
    this.residuals = residuals;
  }

  /** Predicts each row of a table once. */
  public static Checks of(FittedModel model, BoundTable rows, Progress progress) {
    Units.warnIfFar(model, rows, progress);
    Predictions result = Comparison.of(model, rows);
    Dataset<Row> compared = result.table().filter(col(Comparison.Z).isNotNull()).persist();
    try {
      Scores scores = Comparison.average(compared);
      result.targets().report("Skipped", progress);
      Dataset<Row> sample = compared.sample(Math.min(1, (double) MOST_PLOTTED / scores.rows()), 0);

      return new Checks(
          scores,
          Collected.forMap(sample, List.of(), List.of(Comparison.Z))[0],
          Atlas.canMap(model.domain())
              ? Optional.of(
                  MapFile.layer(
                      model,
                      result.rows().with(sample),
                      List.of(Comparison.RESIDUAL),
                      Optional.empty()))
              : Optional.empty());
    } finally {
      compared.unpersist();
    }
  }

  Scores scores() {
    return scores;
  }

  Optional<Layer> residuals() {
    return residuals;
  }

  /** The share of observations in each central interval, against its probability. */
  Chart calibration() {
    double[] levels =
        Arrays.stream(z).map(x -> 100 * Erf.erf(Math.abs(x) / Math.sqrt(2))).toArray();
    double[] nominal = IntStream.rangeClosed(0, 100).asDoubleStream().toArray();
    double[] observed =
        Arrays.stream(nominal)
            .map(p -> 100.0 * Arrays.stream(levels).filter(level -> level < p).count() / z.length)
            .toArray();
    return new Chart(
        new Chart.Axis("probability of the interval (%)", false),
        new Chart.Axis("observations inside (%)", false),
        List.of(
            new Chart.Series("ideal", Chart.Style.REFERENCE, nominal, nominal),
            new Chart.Series("observed", Chart.Style.LINE, nominal, observed)));
  }

  /** The density of the standardised residuals. The outermost bars take all beyond them. */
  Chart histogram() {
    int bins = (int) (2 * REACH / BIN);
    double[] density = new double[bins];
    for (double x : z) {
      density[(int) Math.max(0, Math.min(bins - 1, (x + REACH) / BIN))] += 1 / (BIN * z.length);
    }
    double[] centres = IntStream.range(0, bins).mapToDouble(i -> (i + 0.5) * BIN - REACH).toArray();
    double[] x = IntStream.rangeClosed(-100, 100).mapToDouble(i -> i * REACH / 100).toArray();
    double[] normal =
        Arrays.stream(x).map(t -> Math.exp(-t * t / 2) / Math.sqrt(2 * Math.PI)).toArray();
    return new Chart(
        new Chart.Axis("residual / predicted sd", false),
        new Chart.Axis("density", false),
        List.of(
            new Chart.Series("observed", Chart.Style.BARS, centres, density),
            new Chart.Series("normal", Chart.Style.REFERENCE, x, normal)));
  }
}
