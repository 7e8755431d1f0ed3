package dev.whittle.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Input;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.table.Tables;
import dev.whittle.io.table.TextColumns;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * A column that enters the trend. A numeric one has a slope. A categorical one has a bias for each
 * level but the first, which is the commonest and is the reference.
 *
 * @param levels empty for a numeric column
 */
public record Covariate(String column, List<String> levels) implements Serializable {
  private static final int MOST_LEVELS = 64;

  /** Looks at a column. It is categorical if the user says so, or if it holds text. */
  public static Covariate find(Dataset<Row> table, String name, boolean categorical) {
    String column = Tables.require(table.schema(), name, "--covariates").name();
    DataType type = TextColumns.typed(table, column::equals).schema().apply(column).dataType();
    if (!categorical && !type.equals(DataTypes.StringType)) {
      return new Covariate(column, List.of());
    }
    List<String> levels =
        table
            .groupBy(Tables.column(column).cast(DataTypes.StringType).as("level"))
            .count()
            .orderBy(col("count").desc(), col("level"))
            .takeAsList(2 * MOST_LEVELS)
            .stream()
            .map(row -> row.getString(0))
            .filter(level -> !Cells.isMissing(level))
            .toList();
    if (levels.size() > MOST_LEVELS || levels.size() < 2) {
      throw new BadInputException(
          "The covariate '%s' is categorical, with levels such as %s, and needs from 2 to %d of"
              + " them. If it is meant to be numeric, mend the cells that are not numbers.",
          column, levels.subList(0, Math.min(5, levels.size())), MOST_LEVELS);
    }
    return new Covariate(column, levels);
  }

  /** The names of its terms in the trend. */
  public List<String> terms() {
    return levels.isEmpty()
        ? List.of(column)
        : levels.stream().skip(1).map(level -> column + "=" + level).toList();
  }

  /** Its terms. Targets that lack a categorical column are taken at the reference level. */
  public List<Input> inputs(ColumnReader reader) {
    Optional<StructField> field = Tables.find(reader.schema(), column);
    if (levels.isEmpty()) {
      StructField numeric =
          field.orElseThrow(
              () ->
                  new BadInputException(
                      "The model needs its covariate '%1$s' at every target. Add that column to"
                          + " --input, or give --set %1$s=VALUE.",
                      column));
      return List.of(reader.input(numeric, Input.Range.any(numeric.name())));
    }
    return levels.stream()
        .skip(1)
        .map(level -> field.map(f -> reader.parsed(f, (cells, text) -> indicator(level, text))))
        .map(values -> new Input(values.orElse(lit(0.0)), Input.Range.any(column)))
        .toList();
  }

  private double indicator(String level, @Nullable String text) {
    if (Cells.isMissing(text)) {
      return Double.NaN;
    }
    if (!levels.contains(text)) {
      throw new NumberFormatException("'" + text + "' is not among the model's levels " + levels);
    }
    return level.equals(text) ? 1 : 0;
  }
}
