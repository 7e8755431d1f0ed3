package dev.whittle.model;

import dev.whittle.domain.Domain;
import dev.whittle.table.Labels;
import java.util.List;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * A column that a model adds to targets, with what it holds, so that no output has to guess that
 * from its name.
 *
 * @param meaning in words, for titles and NetCDF attributes
 */
public record ResultColumn(StructField field, Quantity quantity, String meaning) {

  /** What a column holds. */
  public enum Quantity {
    MEAN,
    SD,
    /** The sd of a new observation. */
    SD_TOTAL,
    /** A class, in the type of the fitted column. */
    CLASS,
    PROBABILITY,
    /** One draw of the field. */
    DRAW,
    /** The mean's derivative in one direction. */
    DERIVATIVE,
    /** The length of the mean's gradient. */
    GRADIENT_NORM,
    /** A draw's derivative in one direction. */
    DRAW_DERIVATIVE,
    RESIDUAL,
    /** A number that only a job itself reads. */
    INTERNAL;

    /** Whether it is a change with distance. */
    public boolean isSlope() {
      return this == DERIVATIVE || this == GRADIENT_NORM || this == DRAW_DERIVATIVE;
    }
  }

  /** A column of doubles whose name says what it means. */
  public static ResultColumn number(String name, Quantity quantity) {
    return number(name, quantity, name.replace('_', ' '));
  }

  public static ResultColumn number(String name, Quantity quantity, String meaning) {
    return new ResultColumn(
        DataTypes.createStructField(name, DataTypes.DoubleType, true), quantity, meaning);
  }

  public static List<ResultColumn> numbers(List<String> names, Quantity quantity) {
    return names.stream().map(name -> number(name, quantity)).toList();
  }

  static ResultColumn classes(String name, Labels labels) {
    return new ResultColumn(
        labels.field(name),
        Quantity.CLASS,
        name.replace('_', ' ') + ", from 0 for " + String.join(", ", labels.names()));
  }

  /** The columns in which some results come: those of each component in turn, if there are any. */
  public static List<ResultColumn> along(List<Domain.Axis> axes, List<ResultColumn> columns) {
    return axes.isEmpty()
        ? columns
        : axes.stream()
            .flatMap(axis -> columns.stream().map(column -> column.along(axis)))
            .toList();
  }

  private ResultColumn along(Domain.Axis axis) {
    return new ResultColumn(
        new StructField(name() + "_" + axis.name(), field.dataType(), true, field.metadata()),
        quantity,
        meaning + " of " + axis.name());
  }

  public String name() {
    return field.name();
  }

  public static List<String> names(List<ResultColumn> columns) {
    return columns.stream().map(ResultColumn::name).toList();
  }
}
