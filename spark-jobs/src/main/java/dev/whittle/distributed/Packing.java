package dev.whittle.distributed;

import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * How the results of a {@link BlockFunction} become columns.
 *
 * @param numbers how many results each row has, which sets the size of a block
 */
public record Packing(List<StructField> fields, int numbers, Cell cell, Doubt doubt)
    implements Serializable {

  /** Tells the rows whose results should not be trusted. */
  @FunctionalInterface
  public interface Doubt extends Serializable {
    Doubt NEVER = (results, row) -> false;

    boolean holds(Matrix results, int row);
  }

  public Packing(List<StructField> fields, int numbers, Cell cell) {
    this(fields, numbers, cell, Doubt.NEVER);
  }

  /** The value of one column in one row. */
  @FunctionalInterface
  public interface Cell extends Serializable {
    Object of(Matrix results, int row, int column);
  }

  /** A column of doubles for each result. */
  public static Packing doubles(List<String> names) {
    return new Packing(
        names.stream()
            .map(name -> DataTypes.createStructField(name, DataTypes.DoubleType, true))
            .toList(),
        names.size(),
        Matrix::get);
  }
}
