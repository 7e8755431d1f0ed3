package dev.whittle.python;

import dev.whittle.BadInputException;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Collected;
import dev.whittle.distributed.Packing;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.Targets;
import dev.whittle.domain.Domain;
import dev.whittle.draw.Coasts;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.job.FeatureMap;
import dev.whittle.linalg.Matrix;
import dev.whittle.ml.Stages;
import dev.whittle.option.Option;
import dev.whittle.option.Options;
import dev.whittle.registry.Domains;
import dev.whittle.space.ExactKernel;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.table.Extent;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Arrays for NumPy, as little-endian doubles. A matrix is written to a local file, column by
 * column.
 */
public final class Matrices {
  private static final List<Option<?>> OPTIONS =
      Objects.requireNonNull(Stages.declarations().get("FourierFeatures"));

  private Matrices() {}

  /** Writes the features of a table's points, with a row for each. */
  public static void features(Dataset<Row> table, Map<String, List<String>> given, String file)
      throws IOException {
    FeatureMap map = open(table, read(given));
    write(map.function().apply(locate(map.points()), new double[0][]), file);
  }

  /** Writes the kernel between the points of two tables. */
  public static void kernel(
      Dataset<Row> left, Dataset<Row> right, Map<String, List<String>> given, String file)
      throws IOException {
    Options options = read(given);
    FeatureMap map = open(left, options);
    write(kernel(map, options, locate(map.points()), locate(map.points().with(right))), file);
  }

  /**
   * Random features only approximate a kernel, so it comes from a formula or from the levels
   * wherever it can.
   */
  private static Matrix kernel(FeatureMap map, Options options, Points x, Points y) {
    Hyperparameters values =
        map.kernel().orElseThrow(() -> new BadInputException("A kernel needs a lengthscale."));
    Optional<Space> space = Domains.withoutFiles(options).map(Domain::space);
    boolean isTruncated = options.has(BasisOptions.DEGREE) || options.has(BasisOptions.RANK);
    Optional<ExactKernel> exact = space.flatMap(Space::exactKernel);
    if (exact.isPresent() && !isTruncated) {
      return values.kernel().matrix(exact.get(), x, y);
    }
    if (space.isPresent() && !options.has(BasisOptions.FEATURES)) {
      return SpectralPrior.matrix(
          space.get().levels(map.basis().spectrum().levels()), values, x, y);
    }
    BlockFunction features = map.function();
    return features.apply(x, new double[0][]).times(features.apply(y, new double[0][]).transpose());
  }

  /** Options from their keys and texts. */
  private static Options read(Map<String, List<String>> given) {
    Options options = Options.NONE;
    for (Map.Entry<String, List<String>> entry : given.entrySet()) {
      Option<?> option =
          OPTIONS.stream()
              .filter(any -> any.key().equals(entry.getKey()))
              .findFirst()
              .orElseThrow(
                  () -> new BadInputException("A kernel has no option '%s'.", entry.getKey()));
      options = options.read(option, option.flag(), entry.getValue());
    }
    return options;
  }

  private static FeatureMap open(Dataset<Row> table, Options options) {
    return FeatureMap.of(
        table, Stages.domain(options, table.sparkSession()), options, Stages.progress());
  }

  private static Points locate(BoundTable table) {
    Rows rows = table.targets(List.of());
    int coordinates = rows.layout().coordinates();
    List<String> names =
        IntStream.range(0, coordinates).mapToObj(k -> "whittle_coordinate_" + k).toList();
    Dataset<Row> located =
        new Targets(rows)
            .append(
                Packing.doubles(names),
                (points, covariates) -> Matrix.tabulate(points.count(), coordinates, points::get));
    Points points =
        new Points(
            coordinates,
            Collected.rows(located, List.of(), names, Long.MAX_VALUE).stream()
                .flatMapToDouble(Arrays::stream)
                .toArray());
    long lost = table.table().count() - points.count();
    if (lost > 0) {
      throw new BadInputException(
          "%,d point(s) have a missing number, or lie too far from the space. Leave them out.",
          lost);
    }
    return points;
  }

  private static void write(Matrix matrix, String file) throws IOException {
    try (OutputStream out = new BufferedOutputStream(new FileOutputStream(file))) {
      for (int j = 0; j < matrix.columns(); j++) {
        out.write(bytes(matrix.columnToArray(j)));
      }
    }
  }

  /** The rings of {@link Coasts#within} as little-endian doubles, each after a pair of NaNs. */
  public static byte[] coasts(double west, double east, double south, double north, double detail) {
    double[] numbers =
        Coasts.within(new Extent(west, east, south, north), detail).stream()
            .flatMapToDouble(
                ring ->
                    DoubleStream.concat(
                        DoubleStream.of(Double.NaN, Double.NaN), Arrays.stream(ring)))
            .toArray();
    return bytes(numbers);
  }

  private static byte[] bytes(double[] numbers) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * numbers.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(numbers);
    return bytes.array();
  }
}
