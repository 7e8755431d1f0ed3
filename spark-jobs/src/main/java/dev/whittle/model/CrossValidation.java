package dev.whittle.model;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.cos;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.greatest;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;
import static org.apache.spark.sql.functions.radians;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.inference.Scores;
import dev.whittle.io.Failures;
import dev.whittle.space.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Cross-validation by spatial blocks. A random split leaves reports of the same float or track on
 * both sides and flatters a model; whole blocks show how it fills real gaps.
 *
 * @param blockDegrees the side of a block, in degrees of latitude
 */
public record CrossValidation(int folds, double blockDegrees) {
  /** Checks the sizes. */
  public CrossValidation {
    if (folds < 2 || folds > 100) {
      throw new BadInputException("--folds must be from 2 to 100, not %d.", folds);
    }
    if (!(blockDegrees > 0 && blockDegrees <= 180)) {
      throw new BadInputException(
          "--blocks must be above 0 and at most 180 degrees, not %s.", blockDegrees);
    }
  }

  /** Scores each fold under a model like this one, fitted and learnt afresh on the other folds. */
  public Scores run(FittedModel model, Dataset<Row> table, Reading reading, Progress progress) {
    Column fold = fold(positions(model, table, reading));
    List<Row> present = Failures.unwrapping(() -> table.select(fold).distinct().collectAsList());
    if (present.size() < 2) {
      throw new BadInputException(
          "With --blocks %s, every row falls in one fold. Use smaller blocks.", blockDegrees);
    }
    Progress warnings =
        (level, message) -> {
          if (level == Progress.Level.WARNING) {
            progress.report(level, message);
          }
        };
    List<Scores> scores = new ArrayList<>();
    for (int held : present.stream().mapToInt(row -> row.getInt(0)).sorted().toArray()) {
      FittedModel refitted =
          model.refit(
              table.filter(fold.notEqual(held)),
              reading,
              scores.isEmpty() ? warnings : Progress.SILENT);
      Scores score = refitted.evaluate(table.filter(fold.equalTo(held)), reading, Progress.SILENT);
      progress.info(
          "Fold %d of %d: %,d rows, RMSE %.4g",
          scores.size() + 1, present.size(), score.rows(), score.rmse());
      scores.add(score);
    }
    return Scores.pooled(scores);
  }

  /**
   * Each row's longitude and latitude. On a network they are those of its node, or of its segment's
   * start.
   */
  private static List<Column> positions(FittedModel model, Dataset<Row> table, Reading reading) {
    Network network =
        model.domain().network().filter(roads -> roads.roads().hasPositions()).orElse(null);
    if (network == null) {
      return model.lonLat(table, reading);
    }
    Graph roads = network.roads();
    int[] nodes =
        network.onSegments()
            ? IntStream.range(0, roads.segmentCount()).map(roads::source).toArray()
            : IntStream.range(0, roads.nodeCount()).toArray();
    Column index =
        model.domain().coordinates(model.design().reader(table, reading)).get(0).values();
    return List.of(
        lookUp(index, Arrays.stream(nodes).mapToDouble(roads::lon).toArray()),
        lookUp(index, Arrays.stream(nodes).mapToDouble(roads::lat).toArray()));
  }

  private static Column lookUp(Column index, double[] values) {
    UDF1<@Nullable Double, Double> at =
        i -> i != null && i >= 0 && i < values.length ? values[i.intValue()] : Double.NaN;
    return udf(at, DataTypes.DoubleType).apply(index);
  }

  /**
   * Bands of latitude are cut into nearly square blocks, which take turns, staggered band by band.
   */
  private Column fold(List<Column> lonLat) {
    Column lon = lonLat.get(0);
    Column lat = lonLat.get(1);
    Column band = floor(lat.plus(90).divide(blockDegrees));
    Column middle = radians(band.plus(0.5).multiply(blockDegrees).minus(90));
    Column blocks = greatest(lit(1), floor(cos(middle).multiply(360 / blockDegrees)));
    Column block = floor(pmod(lon, lit(360)).divide(360).multiply(blocks));
    Column turn = pmod(block.plus(band.multiply(Math.round(Math.sqrt(folds)))), lit(folds));
    // A row with no usable place goes to fold 0, where the fit counts or refuses it.
    return coalesce(when(lon.between(-720, 720).and(lat.between(-90, 90)), turn), lit(0))
        .cast(DataTypes.IntegerType);
  }
}
