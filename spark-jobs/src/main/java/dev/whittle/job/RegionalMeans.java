package dev.whittle.job;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.inference.likelihood.Belief;
import dev.whittle.inference.local.CellTree;
import dev.whittle.io.Failures;
import dev.whittle.io.table.Tables;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import dev.whittle.model.FittedModel;
import dev.whittle.space.Points;
import dev.whittle.table.TimeAxis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * The weighted mean of the field over each group of targets, with its sd under the joint posterior:
 *
 * <pre>sd² = Σᵢ Σⱼ wᵢ wⱼ sdᵢ sdⱼ correlationᵢⱼ,    Σ w = 1</pre>
 *
 * <p>That is exact for Gaussian models, and to first order for logarithms, rates and probabilities.
 */
public final class RegionalMeans {
  private static final String GROUP = "whittle_group";

  /**
   * A group's sd comes from at most this many of its targets, each of which stands for a compact
   * part of it.
   */
  private static final int MOST_JOINT = 2500;

  /** They are chosen among at most this many. */
  private static final int MOST_SAMPLED = 40_000;

  /** Small groups share one covariance up to this many targets. */
  private static final int BATCH = 1000;

  private final Candidates candidates;

  /** Some targets of a group, with the share of it that each stands for. */
  private record Quadrature(List<Row> rows, double[] shares) {}

  private RegionalMeans(Candidates candidates) {
    this.candidates = candidates;
  }

  /**
   * A row for each group: its keys, the count of its targets, and its mean and sd.
   *
   * @param by a column, or a Spark SQL expression
   * @param repeated whether the table has every target at each of some times, which then divide the
   *     groups
   * @param area each target's weight
   */
  public static Dataset<Row> of(
      FittedModel model,
      BoundTable targets,
      Optional<String> by,
      boolean repeated,
      Column area,
      Progress progress) {
    if (model.fit().fields().size() > 1 || !targets.axes().isEmpty()) {
      throw new BadInputException(
          "A mean needs one number at each target, not classes or a vector. For one component of a"
              + " vector, give --bearing.");
    }
    Optional<StructField> column = by.flatMap(name -> Tables.find(targets.table().schema(), name));
    Map<String, Column> keys = new LinkedHashMap<>();
    by.ifPresent(any -> keys.put(column.map(StructField::name).orElse("group"), col(GROUP)));
    if (repeated) {
      keys.put(TimeAxis.COLUMN, col(TimeAxis.COLUMN));
    }
    List<Column> grouping = keys.isEmpty() ? List.of(col(GROUP)) : List.copyOf(keys.values());
    try (Candidates candidates =
        new Candidates(model, targets.with(grouped(targets, by, column)), area, 0)) {
      if (Failures.unwrapping(() -> candidates.count(progress)) == 0) {
        throw new BadInputException(
            "There are no usable targets. Check the column names, and any --where or --mask.");
      }
      Dataset<Row> means = candidates.means(grouping);
      List<Row> groups = Failures.unwrapping(means::collectAsList);
      int width = grouping.size();
      long[] counts = groups.stream().mapToLong(group -> group.getLong(width)).toArray();
      double[] sds =
          Failures.unwrapping(
              () ->
                  new RegionalMeans(candidates)
                      .sds(candidates.samples(grouping, MOST_SAMPLED), counts));
      if (Arrays.stream(counts).anyMatch(count -> count > MOST_JOINT)) {
        progress.info(
            "The sd of a group of over %,d targets comes from that many, spread evenly, and errs on"
                + " the wide side.",
            MOST_JOINT);
      }
      List<Row> rows =
          IntStream.range(0, groups.size())
              .mapToObj(
                  g ->
                      RowFactory.create(
                          Stream.concat(
                                  IntStream.range(0, width + 2).mapToObj(groups.get(g)::get),
                                  Stream.of(sds[g]))
                              .toArray()))
              .toList();
      String[] names =
          Stream.concat(
                  keys.isEmpty() ? Stream.of(GROUP) : keys.keySet().stream(),
                  Stream.of("targets", "mean", "sd"))
              .toArray(String[]::new);
      return targets
          .spark()
          .createDataFrame(rows, means.schema().add("sd", DataTypes.DoubleType))
          .toDF(names)
          .drop(GROUP)
          .coalesce(1);
    }
  }

  /** An expression may name the attributes of roads. */
  private static Dataset<Row> grouped(
      BoundTable targets, Optional<String> by, Optional<StructField> column) {
    if (by.isEmpty() || column.isPresent()) {
      return targets
          .table()
          .withColumn(GROUP, column.map(field -> Tables.column(field.name())).orElse(lit(0)));
    }
    try {
      return targets.withAttributes().withColumn(GROUP, expr(by.get()));
    } catch (Exception e) {
      if (!(e instanceof AnalysisException)) {
        throw e;
      }
      throw new BadInputException(
              "--by \"%s\" is neither one of the columns %s nor an expression of them: %s",
              by.get(), List.of(targets.table().columns()), Failures.rootMessage(e))
          .because(e);
    }
  }

  private double[] sds(Iterator<Row> samples, long[] counts) {
    DoubleStream.Builder sds = DoubleStream.builder();
    List<Quadrature> batch = new ArrayList<>();
    for (long count : counts) {
      Quadrature next =
          thinned(Stream.generate(samples::next).limit(Math.min(count, MOST_SAMPLED)).toList());
      if (!batch.isEmpty()
          && batch.stream().mapToInt(own -> own.rows.size()).sum() + next.rows.size() > BATCH) {
        solve(batch, sds);
        batch.clear();
      }
      batch.add(next);
    }
    solve(batch, sds);
    return sds.build().toArray();
  }

  /** Runs of a k-d tree's order are compact, so the middle of each stands for it. */
  private Quadrature thinned(List<Row> rows) {
    Points points = candidates.points(rows);
    CellTree tree = new CellTree(points, DoubleArrays.filled(points.dimension(), 1));
    double total = rows.stream().mapToDouble(candidates::area).sum();
    int count = Math.min(rows.size(), MOST_JOINT);
    IntUnaryOperator start = k -> (int) ((long) k * rows.size() / count);
    return new Quadrature(
        IntStream.range(0, count)
            .mapToObj(
                k -> rows.get(tree.inOrder((start.applyAsInt(k) + start.applyAsInt(k + 1)) / 2)))
            .toList(),
        IntStream.range(0, count)
            .mapToDouble(
                k ->
                    IntStream.range(start.applyAsInt(k), start.applyAsInt(k + 1))
                            .mapToDouble(i -> candidates.area(rows.get(tree.inOrder(i))))
                            .sum()
                        / total)
            .toArray());
  }

  /**
   * The covariance gives the correlations, and the beliefs the sds, which also hold beyond a
   * basis's times.
   */
  private void solve(List<Quadrature> batch, DoubleConsumer sds) {
    Candidates.Pool pool =
        candidates.pool(batch.stream().flatMap(own -> own.rows.stream()).toList());
    Matrix covariance = pool.sites().get(0).covariance();
    int at = 0;
    for (Quadrature group : batch) {
      int count = group.rows.size();
      Matrix own = covariance.block(at, at, count, count);
      List<Belief> beliefs = pool.beliefs().subList(at, at + count);
      Matrix weights =
          Matrix.tabulate(
              count,
              1,
              (i, k) ->
                  group.shares[i]
                      * candidates.likelihood().forecast(beliefs.get(i)).sd()
                      / Math.sqrt(Math.max(Double.MIN_NORMAL, own.get(i, i))));
      sds.accept(
          Math.sqrt(Math.max(0, weights.transpose().times(own.copy().times(weights)).get(0, 0))));
      at += count;
    }
  }
}
