package dev.whittle.job;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.log;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.row_number;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.udf;

import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Memory;
import dev.whittle.domain.Domain;
import dev.whittle.fit.Beliefs;
import dev.whittle.inference.Acquisition;
import dev.whittle.inference.Outlook;
import dev.whittle.inference.likelihood.Belief;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.io.Failures;
import dev.whittle.linalg.Matrix;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Predictions;
import dev.whittle.model.Readout;
import dev.whittle.model.ResultColumn;
import dev.whittle.solver.Solution;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.types.DataTypes;

/** Candidate sites with their beliefs, cached on the executors, from which pools are drawn. */
final class Candidates implements AutoCloseable {
  /** A row's numbers: these five, each field's mean and variance, the point and the covariates. */
  private static final int AREA = 0;

  private static final int MASS = 1;
  private static final int EXPONENTIAL = 2;
  private static final int NOISE = 3;
  private static final int RESPONSE = 4;
  private static final int FIELDS = 5;

  private final FittedModel model;
  private final Predictions result;
  private final Dataset<Row> table;
  private final int first;
  private final int point;
  private final int dimension;

  /** Some candidates, with each field's joint posterior there. */
  record Pool(List<Row> rows, List<Belief> beliefs, List<Acquisition.Sites> sites) {}

  Candidates(FittedModel model, BoundTable candidates, Column area, long seed) {
    this.model = model;
    first = candidates.table().columns().length;
    point = FIELDS + 2 * likelihood().fields();
    dimension = candidates.targets(List.of()).layout().coordinates();
    Readout numbers = new Numbers(point + dimension + model.design().terms().size(), seed);
    result = Predictions.of(model, numbers, candidates, new Input(area, Input.Range.any("area")));
    table = result.table().filter(number(AREA).isNotNull()).persist();
  }

  private record Numbers(int width, long seed) implements Readout, Serializable {
    @Override
    public List<ResultColumn> columns(Domain domain, Design design) {
      return ResultColumn.numbers(
          IntStream.range(0, width).mapToObj(Candidates::name).toList(),
          ResultColumn.Quantity.INTERNAL);
    }

    @Override
    public BlockFunction function(
        FittedModel model, Supplier<SparkSession> spark, Beliefs.Shape shape) {
      Likelihood likelihood = model.fit().likelihood();
      Beliefs beliefs = Beliefs.of(model.fit().fields(), shape, likelihood);
      return (points, columns) -> {
        IntFunction<Belief> at = beliefs.at(points, columns);
        Matrix numbers = Matrix.zeros(points.count(), width);
        for (int i = 0; i < points.count(); i++) {
          Belief belief = at.apply(i);
          double area = shape.extra(columns, i);
          numbers.set(i, AREA, area);
          numbers.set(i, MASS, Double.MIN_NORMAL);
          numbers.set(
              i, EXPONENTIAL, new SplittableRandom(points.hash(i) + seed).nextExponential());
          numbers.set(i, NOISE, belief.noise());
          numbers.set(
              i, RESPONSE, likelihood.fields() == 1 ? likelihood.forecast(belief).mean() : 0);
          int k = FIELDS;
          for (int c = 0; c < likelihood.fields(); c++) {
            numbers.add(
                i,
                MASS,
                area * belief.variances()[c] * Math.pow(likelihood.sensitivity(belief, c), 2));
            numbers.set(i, k++, belief.means()[c]);
            numbers.set(i, k++, belief.variances()[c]);
          }
          for (int a = 0; k < width; a++) {
            numbers.set(
                i,
                k++,
                a < points.dimension() ? points.get(i, a) : columns[a - points.dimension()][i]);
          }
        }
        return numbers;
      };
    }
  }

  private static String name(int index) {
    return "whittle_candidate_" + index;
  }

  private static Column number(int index) {
    return col(name(index));
  }

  private double number(Row row, int index) {
    return row.getDouble(first + index);
  }

  Likelihood likelihood() {
    return model.fit().likelihood();
  }

  /** Counts the usable candidates, and reports the others. */
  long count(Progress progress) {
    long count = table.count();
    result.targets().report("Left out", progress);
    return count;
  }

  /** Every usable candidate, with its own columns first. */
  List<Row> all() {
    return Failures.unwrapping(table::collectAsList);
  }

  /** For each group, its keys, the count of its candidates, and their mean by area. */
  Dataset<Row> means(List<Column> keys) {
    return table
        .groupBy(keys.toArray(Column[]::new))
        .agg(
            org.apache.spark.sql.functions.count(lit(1)),
            sum(number(AREA).multiply(number(RESPONSE))).divide(sum(number(AREA))))
        .orderBy(keys.toArray(Column[]::new));
  }

  /** At most so many candidates of each group, drawn at random, in the order of the groups. */
  Iterator<Row> samples(List<Column> keys, int most) {
    Column[] order =
        Stream.concat(keys.stream(), Stream.of(number(EXPONENTIAL))).toArray(Column[]::new);
    return table
        .withColumn(
            "whittle_place",
            row_number()
                .over(Window.partitionBy(keys.toArray(Column[]::new)).orderBy(number(EXPONENTIAL))))
        .filter(col("whittle_place").leq(most))
        .orderBy(order)
        .toLocalIterator();
  }

  double area(Row row) {
    return number(row, AREA);
  }

  Points points(List<Row> rows) {
    return new Points(
        dimension,
        rows.stream()
            .flatMapToDouble(
                row -> IntStream.range(0, dimension).mapToDouble(a -> number(row, point + a)))
            .toArray());
  }

  /** Some of those, with their joint posterior. */
  Pool pool(List<Row> rows) {
    return pool(rows, row -> 0);
  }

  /** The largest of the means times a sign. */
  double bestMean(double sign) {
    return table.agg(max(number(FIELDS).multiply(sign))).first().getDouble(0);
  }

  /**
   * All the candidates, or a sample in proportion to their share of the variance. Each then stands
   * for the area of those that it was drawn in place of (Cohen and Kaplan, 2007).
   */
  Pool uncertain(int size) {
    List<Row> rows = table.orderBy(number(EXPONENTIAL).divide(number(MASS))).takeAsList(size + 1);
    Row last = rows.get(rows.size() - 1);
    double threshold =
        rows.size() > size
            ? number(last, EXPONENTIAL) / number(last, MASS)
            : Double.POSITIVE_INFINITY;
    double total = table.agg(sum(number(AREA))).first().getDouble(0);
    return pool(
        rows.subList(0, Math.min(size, rows.size())),
        row -> number(row, AREA) / total / -Math.expm1(-threshold * number(row, MASS)));
  }

  /** The candidates that promise most, and as many drawn in proportion to their promise. */
  Pool promising(double sign, double bar, int size) {
    UDF2<Double, Double, Double> improvement =
        (mean, variance) -> Acquisition.logImprovement(sign * mean - bar, variance);
    Column promise =
        udf(improvement, DataTypes.DoubleType).apply(number(FIELDS), number(FIELDS + 1));
    Set<Row> rows =
        new LinkedHashSet<>(
            table.orderBy(log(number(EXPONENTIAL)).minus(promise)).takeAsList(size));
    rows.addAll(table.orderBy(promise.desc()).takeAsList(size));
    return pool(List.copyOf(rows));
  }

  private Pool pool(List<Row> rows, ToDoubleFunction<Row> share) {
    Likelihood likelihood = likelihood();
    List<Belief> beliefs = rows.stream().map(this::belief).toList();
    Points points = points(rows);
    double[][] covariates = new double[model.design().terms().size()][];
    Arrays.setAll(
        covariates,
        k -> rows.stream().mapToDouble(row -> number(row, point + dimension + k)).toArray());
    Memory.requireOnDriver(
        Double.BYTES * (likelihood.fields() + 2.0) * rows.size() * rows.size(),
        "The joint posterior of these sites",
        "give fewer at once");
    Outlook outlook = Beliefs.Shape.outlookOf(model.design().timeline(), model.settings());
    List<Acquisition.Sites> sites = new ArrayList<>();
    for (Solution<?> field : model.fit().fields()) {
      int c = sites.size();
      double[] importance = new double[rows.size()];
      Arrays.setAll(
          importance,
          i ->
              share.applyAsDouble(rows.get(i))
                  * Math.pow(likelihood.sensitivity(beliefs.get(i), c), 2));
      Matrix covariance =
          field.covariance(outlook == null ? points : outlook.within(points), covariates);
      sites.add(
          new Acquisition.Sites(
              model.adjustment().map(own -> own.widen(covariance, points)).orElse(covariance),
              beliefs.stream()
                  .mapToDouble(belief -> belief.noise() / likelihood.expectedWeight(belief, c))
                  .toArray(),
              importance));
    }
    return new Pool(rows, beliefs, sites);
  }

  Belief belief(Row row) {
    IntFunction<double[]> each =
        shift ->
            IntStream.range(0, likelihood().fields())
                .mapToDouble(c -> number(row, FIELDS + 2 * c + shift))
                .toArray();
    return new Belief(each.apply(0), each.apply(1), number(row, NOISE), false);
  }

  @Override
  public void close() {
    table.unpersist();
  }
}
