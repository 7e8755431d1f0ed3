package dev.whittle.table;

import static org.apache.spark.sql.functions.flatten;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Input;
import dev.whittle.io.Failures;
import dev.whittle.io.table.Tables;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns that hold a point: one for each coordinate, or one array or vector of them all. */
public final class PointColumns {
  private static final List<String> AXES = List.of("x", "y", "z");

  private PointColumns() {}

  /** x1, x2 and so on. */
  public static List<String> numbered(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(k -> "x" + k).toList();
  }

  /** The columns that were named, or else the first usual set that the table has. */
  public static Optional<List<StructField>> find(ColumnReader reader, int count) {
    List<List<String>> usual = new ArrayList<>(List.of(numbered(count)));
    if (count == 1) {
      usual.add(List.of("angle"));
    }
    if (count <= AXES.size()) {
      usual.add(AXES.subList(0, count));
    }
    usual.add(List.of("point"));
    return reader.findAll(Role.COORDINATES, usual);
  }

  /** Those columns as a model remembers them. */
  public static Map<Role, String> columns(ColumnReader reader, int count) {
    return find(reader, count)
        .map(fields -> fields.stream().map(StructField::name).collect(Collectors.joining(",")))
        .map(names -> Map.of(Role.COORDINATES, names))
        .orElse(Map.of());
  }

  /** Each coordinate, with no check but that it is a number. */
  public static List<Input> read(ColumnReader reader, int count) {
    List<StructField> fields =
        find(reader, count)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "A point here has %d coordinate(s), but the input has no columns x1 and so"
                            + " on. Give --coordinates from: %s.",
                        count, String.join(", ", reader.schema().fieldNames())));
    Optional<Column> array = fields.size() == 1 ? asArray(fields.get(0)) : Optional.empty();
    if (array.isPresent()) {
      return entries(array.get(), fields.get(0).name(), count);
    }
    if (fields.size() != count) {
      throw new BadInputException(
          "A point here has %d coordinate(s), but --coordinates names %d. Name that many columns,"
              + " or one of arrays.",
          count, fields.size());
    }
    return fields.stream()
        .map(field -> reader.input(field, Input.Range.any(field.name())))
        .toList();
  }

  /** A matrix that is an array of rows runs row by row. */
  private static Optional<Column> asArray(StructField field) {
    Column column = Tables.column(field.name());
    DataType type = field.dataType();
    if (type.equals(SQLDataTypes.VectorType())) {
      return Optional.of(org.apache.spark.ml.functions.vector_to_array(column, "float64"));
    }
    while (type instanceof ArrayType outer && outer.elementType() instanceof ArrayType inner) {
      column = flatten(column);
      type = inner;
    }
    return type instanceof ArrayType array && array.elementType() instanceof NumericType
        ? Optional.of(column)
        : Optional.empty();
  }

  private static List<Input> entries(Column array, String name, int count) {
    Input.Range any = Input.Range.any(name);
    Input.Range range =
        new Input.Range(
            name,
            any.min(),
            any.max(),
            "stands for an array that is not " + count + " finite numbers");
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                when(array.isNull(), Double.NaN)
                    .when(size(array).equalTo(count), array.getItem(k).cast(DataTypes.DoubleType))
                    .otherwise(Double.POSITIVE_INFINITY))
        .map(entry -> new Input(entry, range))
        .toList();
  }

  /** The coordinates of a space's points. The first is infinite in a row that is to be skipped. */
  public static List<Input> checked(ColumnReader reader, Space space) {
    List<Input> inputs = new ArrayList<>(read(reader, space.coordinates()));
    Input.Range first = inputs.get(0).range();
    boolean skip = reader.skipsInvalid();
    List<ToDoubleFunction<Row>> fromText =
        inputs.stream().map(Input::fromText).flatMap(Stream::ofNullable).toList();
    UDF1<Row, Double> check = row -> first(space, numbers(row), skip, first.column());
    inputs.set(
        0,
        new Input(
            udf(check, DataTypes.DoubleType).apply(together(inputs)),
            first,
            false,
            fromText.size() < inputs.size()
                ? null
                : row ->
                    first(
                        space,
                        fromText.stream().mapToDouble(own -> own.applyAsDouble(row)).toArray(),
                        skip,
                        first.column())));
    return inputs;
  }

  /** A point's first coordinate, once the space has checked them all. */
  private static double first(Space space, double[] point, boolean skip, String column) {
    // What is missing or unreadable is judged in its own column.
    if (Arrays.stream(point).allMatch(Double::isFinite)) {
      try {
        space.check(Points.of(point.length, point), 0);
      } catch (BadInputException e) {
        return refuse(skip, column, e);
      }
    }
    return point[0];
  }

  /** Stops the job at an impossible row, or gives the number that has it skipped. */
  public static double refuse(boolean skip, String column, BadInputException problem) {
    if (skip) {
      return Double.POSITIVE_INFINITY;
    }
    throw Failures.badCell(column, problem);
  }

  /** Some inputs as one column, whose cells {@link #numbers} reads. */
  public static Column together(List<Input> inputs) {
    return struct(inputs.stream().map(Input::values).toArray(Column[]::new));
  }

  public static double[] numbers(Row row) {
    double[] numbers = new double[row.length()];
    Arrays.setAll(numbers, k -> row.isNullAt(k) ? Double.NaN : row.getDouble(k));
    return numbers;
  }

  /** Draws points. */
  public interface Sampler extends Serializable {
    Points draw(int count, RandomGenerator random);
  }

  /** A random point for each row, under some names. Each block is seeded by its first row. */
  public static Dataset<Row> random(
      Dataset<Long> rows, long seed, List<String> names, Sampler sampler) {
    int block = Math.max(1, (1 << 13) / names.size());
    MapPartitionsFunction<Long, Row> draw =
        ids ->
            new Iterator<>() {
              private Points points = Points.of(names.size());
              private int used;

              @Override
              public boolean hasNext() {
                return ids.hasNext();
              }

              @Override
              public Row next() {
                long id = ids.next();
                if (used == points.count()) {
                  points = sampler.draw(block, new SplittableRandom(seed + id));
                  used = 0;
                }
                used++;
                return RowFactory.create(
                    Arrays.stream(points.slice(used - 1, used).coordinates()).boxed().toArray());
              }
            };
    StructField[] fields =
        names.stream()
            .map(name -> DataTypes.createStructField(name, DataTypes.DoubleType, false))
            .toArray(StructField[]::new);
    return rows.mapPartitions(draw, Encoders.row(new StructType(fields)));
  }
}
