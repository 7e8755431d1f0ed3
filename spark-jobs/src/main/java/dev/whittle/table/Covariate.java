package dev.whittle.table;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.graph.Ids;
import dev.whittle.graph.road.RoadClass;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.table.Tables;
import dev.whittle.io.table.TextColumns;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * A column that enters the trend. A numeric one has a slope. A categorical one has a bias for each
 * level but the first, which is the reference: the commonest, unless it was chosen.
 *
 * @param levels empty for a numeric column
 */
public record Covariate(String column, List<String> levels) implements Serializable {
  private static final int MOST_LEVELS = 64;

  /**
   * The same column in the graph, for a table that lacks it.
   *
   * @param text its value at each row's site
   * @param levels all its values
   */
  public record InGraph(Supplier<Column> text, List<String> levels) {}

  /** Looks at a column. It is categorical if the user says so, or if it holds text. */
  public static Covariate find(Dataset<Row> table, String name, boolean categorical) {
    String column = Tables.require(table.schema(), name, "--covariates").name();
    DataType type = TextColumns.typed(table, column::equals).schema().apply(column).dataType();
    if (!categorical && !type.equals(DataTypes.StringType)) {
      return new Covariate(column, List.of());
    }
    List<String> levels = levels(table, column);
    if (levels.size() > MOST_LEVELS || levels.size() < 2) {
      throw new BadInputException(
          "The covariate '%s' is categorical, with levels such as %s, and needs from 2 to %d of"
              + " them. If it is meant to be numeric, mend the cells that are not numbers.",
          column, levels.subList(0, Math.min(5, levels.size())), MOST_LEVELS);
    }
    return new Covariate(column, levels);
  }

  /** The levels of a column, the commonest first. */
  public static List<String> levels(Dataset<Row> table, String column) {
    return table
        .groupBy(Tables.column(column).cast(DataTypes.StringType).as("level"))
        .count()
        .orderBy(col("count").desc(), col("level"))
        .takeAsList(2 * MOST_LEVELS)
        .stream()
        .map(row -> row.getString(0))
        .filter(level -> !Cells.isMissing(level))
        .toList();
  }

  /** The same covariate with another reference. */
  public Covariate against(String reference) {
    return new Covariate(
        column, Stream.concat(Stream.of(reference), levels.stream()).distinct().toList());
  }

  /** The names of its terms in the trend. */
  public List<String> terms() {
    return levels.isEmpty()
        ? List.of(column)
        : levels.stream().skip(1).map(level -> column + "=" + level).toList();
  }

  /**
   * The level that serves for one which the fit did not see: for a class of road, the next class.
   */
  public Optional<String> standIn(String unseen) {
    return RoadClass.nearest(unseen, levels);
  }

  /**
   * Its terms. Targets that lack a categorical column, which no graph has either, are taken at the
   * reference level.
   */
  public List<Input> inputs(ColumnReader reader, Optional<InGraph> graph) {
    Optional<StructField> field = Tables.find(reader.schema(), column);
    if (levels.isEmpty()) {
      return List.of(
          field
              .map(numeric -> reader.input(numeric, Input.Range.any(numeric.name())))
              .or(
                  () ->
                      graph.map(
                          own ->
                              new Input(
                                  coalesce(
                                      own.text.get().cast(DataTypes.DoubleType), lit(Double.NaN)),
                                  Input.Range.any(column))))
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "The model needs its covariate '%1$s' at every target. Add that column to"
                              + " --input, or give --set %1$s=VALUE.",
                          column)));
    }
    Map<String, Double> codes = new HashMap<>();
    graph.ifPresent(
        own ->
            own.levels.forEach(
                level ->
                    codes.put(
                        level,
                        standIn(level)
                            .map(other -> (double) levels.indexOf(other))
                            .orElse(Double.NaN))));
    levels.forEach(level -> codes.put(level, (double) levels.indexOf(level)));
    UDF1<@Nullable String, Double> coded = text -> code(codes, text);
    Column code =
        field
            .map(own -> reader.parsed(own, (cells, text) -> code(codes, text)))
            .or(() -> graph.map(own -> udf(coded, DataTypes.DoubleType).apply(own.text.get())))
            .orElse(lit(0.0));
    // A missing or an invalid level makes every term so.
    return IntStream.range(1, levels.size())
        .mapToObj(
            level ->
                new Input(
                    when(code.lt(levels.size()), code.equalTo(level).cast(DataTypes.DoubleType))
                        .otherwise(code),
                    Input.Range.any(column)))
        .toList();
  }

  private double code(Map<String, Double> codes, @Nullable String text) {
    Double code = Cells.isMissing(text) ? Double.valueOf(Double.NaN) : codes.get(text);
    if (code == null) {
      throw new NumberFormatException("'" + text + "' is not among the model's levels " + levels);
    }
    return code;
  }

  /** Warns of two levels that differ only as a slip of the keyboard would make them. */
  public void reportLookalikes(Progress progress) {
    Map<String, String> first = new HashMap<>();
    for (String level : levels) {
      String earlier = first.putIfAbsent(Ids.loose(level), level);
      if (earlier != null) {
        progress.warn(
            "The levels '%s' and '%s' of '%s' look alike, but each gets a bias of its own. If they"
                + " are meant as one, spell them alike.",
            earlier, level, column);
      }
    }
  }
}
