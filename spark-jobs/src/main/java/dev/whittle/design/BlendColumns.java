package dev.whittle.design;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.whittle.distributed.Input;
import dev.whittle.distributed.Parcel;
import dev.whittle.io.table.Tables;
import dev.whittle.space.Points;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.PointColumns;
import dev.whittle.table.Role;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** What a {@link Blend} makes of a table's rows. */
public record BlendColumns(RowInputs rows) {
  /** Work on the numbers of one row, with something that was broadcast. */
  @FunctionalInterface
  public interface RowFunction<T> extends Serializable {
    double apply(T shared, double[] numbers);
  }

  private Blend blend() {
    return rows.design().blend();
  }

  /**
   * A function of some inputs, which begin with longitude and latitude. It is 0 in a row that a fit
   * would skip or refuse.
   */
  public static <T extends Serializable> Column map(
      SparkSession spark, T value, List<Input> inputs, RowFunction<T> function) {
    Broadcast<Parcel<T>> shared = Parcel.broadcast(spark, value);
    List<Input.Range> ranges = inputs.stream().map(Input::range).toList();
    UDF1<Row, Double> each =
        row -> {
          double[] numbers = PointColumns.numbers(row);
          for (int k = 0; k < numbers.length; k++) {
            if (!ranges.get(k).holds(numbers[k])) {
              return 0.0;
            }
          }
          return function.apply(shared.value().open(), numbers);
        };
    return udf(each, DataTypes.DoubleType).apply(PointColumns.together(inputs));
  }

  /** Each row's platform as an index of some names, or else a fallback. */
  private Column platform(List<String> names, double otherwise) {
    UDF1<@Nullable String, Double> index =
        name -> name != null && names.contains(name) ? names.indexOf(name) : otherwise;
    return rows.reader()
        .find(Role.PLATFORM)
        .map(
            field ->
                udf(index, DataTypes.DoubleType)
                    .apply(Tables.column(field.name()).cast(DataTypes.StringType)))
        .orElse(lit(otherwise));
  }

  /** The same, where a row that names none of them is the reference's. */
  public Column platformOrReference(List<String> names) {
    return platform(names, names.indexOf(rows.design().reference().orElse(names.get(0))));
  }

  private Column ofPlatform(IntToDoubleFunction number) {
    double[] numbers = IntStream.range(0, blend().platforms().size()).mapToDouble(number).toArray();
    UDF1<Double, Double> lookUp = index -> numbers[index.intValue()];
    return udf(lookUp, DataTypes.DoubleType).apply(platformOrReference(blend().names()));
  }

  /**
   * Each row's squared error, with its platform's factor. A row that states none is a typical one
   * of its platform.
   */
  Column squaredError() {
    Column typical = ofPlatform(p -> blend().platforms().get(p).squaredError());
    ColumnReader reader = rows.reader();
    // The sign is kept, so that a negative error is still refused.
    Column stated =
        reader
            .find(Role.ERROR)
            .filter(any -> rows.design().columns().containsKey(Role.ERROR))
            .map(field -> reader.measure(Role.ERROR, field))
            .map(error -> coalesce(nanvl(error.multiply(abs(error)), typical), typical))
            .orElse(typical);
    return stated.multiply(ofPlatform(p -> blend().platforms().get(p).factor()));
  }

  /** The values less the first guess, and less the correlated errors that are known. */
  Input lessKnown(SparkSession spark, Input values, List<Input> coordinates) {
    Adjustment adjustment = Adjustment.of(rows.domain(), rows.design()).orElse(null);
    if (adjustment == null) {
      return values;
    }
    Input platform =
        new Input(
            blend().correlated() == null ? lit(-1.0) : platformOrReference(blend().names()),
            Input.Range.any(Role.PLATFORM.key()));
    Column known =
        map(
            spark,
            adjustment,
            Stream.concat(coordinates.stream(), Stream.of(platform)).toList(),
            (own, numbers) ->
                own.known(
                    (int) numbers[numbers.length - 1], new Points(numbers.length, numbers), 0));
    return new Input(values.values().minus(known), values.range());
  }

  /**
   * The two numbers that a belief needs of each target: the platform whose correlated error it
   * shares with the fit's rows, or −1; and the variance of a correlated error of its own.
   *
   * @param observed whether the targets are held-out rows, which share the errors of the platform
   *     that they name
   */
  List<Input> ofTargets(boolean observed) {
    boolean any = blend().correlated() != null;
    Column sharing = any && observed ? platform(blend().names(), -1) : lit(-1.0);
    Column own =
        any
            ? when(sharing.geq(0), 0.0).otherwise(ofPlatform(blend()::correlatedVariance))
            : lit(0.0);
    return Stream.of(sharing, own)
        .map(column -> new Input(column, Input.Range.any(Role.PLATFORM.key())))
        .toList();
  }
}
