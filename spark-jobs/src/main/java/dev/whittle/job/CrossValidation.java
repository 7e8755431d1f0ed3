package dev.whittle.job;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.cos;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.greatest;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;
import static org.apache.spark.sql.functions.pmod;
import static org.apache.spark.sql.functions.radians;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.fit.Blender;
import dev.whittle.fit.Conditioner;
import dev.whittle.fit.FitTask;
import dev.whittle.graph.Graph;
import dev.whittle.graph.road.Network;
import dev.whittle.inference.Scores;
import dev.whittle.io.Failures;
import dev.whittle.model.Comparison;
import dev.whittle.model.FittedModel;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Cross-validation by spatial blocks, or by the sites of a graph or a mesh. A random split leaves
 * reports of the same float or track on both sides and flatters a model; whole blocks show how it
 * fills real gaps.
 *
 * @param blockDegrees the side of a block, in degrees of latitude; or 0 for whole sites
 */
public record CrossValidation(int folds, double blockDegrees) {
  public static final Option<Double> BLOCKS =
      Option.of(
              "blocks",
              "DEGREES",
              OptionType.number("above 0 and at most 180 degrees", side -> side > 0 && side <= 180))
          .help("Cross-validate instead: refit the model without each fold of blocks this wide.");

  public static final Option<Integer> FOLDS =
      Option.of("folds", "K", OptionType.whole(2, 100))
          .orElse("5")
          .help(
              "The folds of that cross-validation. Alone, on a graph or a mesh, it holds out whole"
                  + " sites.");

  /** The cross-validation that some options ask for, if they do. */
  public static Optional<CrossValidation> of(Options options) {
    return options.has(FOLDS) || options.has(BLOCKS)
        ? Optional.of(new CrossValidation(options.get(FOLDS), options.find(BLOCKS).orElse(0.0)))
        : Optional.empty();
  }

  /** Scores each fold under a model like this one, fitted and learnt afresh on the other folds. */
  public Scores run(FittedModel model, BoundTable rows, Progress progress) {
    Dataset<Row> table = rows.table();
    Column fold = blockDegrees > 0 ? fold(positions(rows)) : bySite(rows);
    List<Row> present = Failures.unwrapping(() -> table.select(fold).distinct().collectAsList());
    if (present.size() < 2) {
      throw blockDegrees > 0
          ? new BadInputException(
              "With --blocks %s, every row falls in one fold. Use smaller blocks.", blockDegrees)
          : new BadInputException(
              "Every row is at one site, so there is nothing to cross-validate.");
    }

    List<Scores> scores = new ArrayList<>();
    for (int held : present.stream().mapToInt(row -> row.getInt(0)).sorted().toArray()) {
      Progress told = scores.isEmpty() ? progress.warningsOnly() : Progress.SILENT;
      BoundTable others =
          new Blender(rows.with(table.filter(fold.notEqual(held))), model.settings(), told)
              .blendAgain();
      FitTask task = FitTask.of(others, model.settings(), told);
      FittedModel refitted =
          model.with(others.design()).with(Conditioner.fit(model.fit().solver(), task));
      Scores score =
          Comparison.evaluate(
              refitted,
              rows.with(others.design()).with(table.filter(fold.equalTo(held))),
              Progress.SILENT);
      progress.info(
          "Fold %d of %d: %,d rows, RMSE %.4g",
          scores.size() + 1, present.size(), score.rows(), score.rmse());
      scores.add(score);
    }
    return Scores.pooled(scores);
  }

  /** The observed sites take turns, in an order that looks random. */
  private Column bySite(BoundTable rows) {
    int size =
        rows.domain()
            .size()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--folds needs --blocks, the width of a block in degrees."));
    Column site = rows.site();
    List<Double> observed =
        Failures.unwrapping(
            () ->
                rows.table()
                    .select(site.as("site"))
                    .filter(col("site").between(0, size - 1))
                    .distinct()
                    .orderBy(xxhash64(col("site")))
                    .as(Encoders.DOUBLE())
                    .collectAsList());
    double[] turns = new double[size];
    for (int k = 0; k < observed.size(); k++) {
      turns[observed.get(k).intValue()] = k % folds;
    }
    return nanvl(lookUp(site, turns), lit(0)).cast(DataTypes.IntegerType);
  }

  /**
   * Each row's longitude and latitude. On a network they are those of its node, or of its segment's
   * start.
   */
  private static List<Column> positions(BoundTable rows) {
    Network network =
        rows.domain().network().filter(roads -> roads.roads().hasPositions()).orElse(null);
    if (network == null) {
      return rows.lonLat();
    }
    Graph roads = network.roads();
    int[] nodes =
        IntStream.range(0, network.count())
            .map(site -> Math.min(network.source(site), network.target(site)))
            .toArray();
    Column index = rows.site();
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
