package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.catalog.Family;
import dev.whittle.design.Derivatives;
import dev.whittle.design.Design;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.domain.Domain;
import dev.whittle.fit.Beliefs;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Directions;
import dev.whittle.table.ColumnNames;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/**
 * Another readout, and the gradients of its first results. Covariates and offsets are held fixed,
 * but a first guess is not.
 *
 * @param prefixes what the names of each of those results' derivatives begin with
 * @param withNorm whether each gradient's length follows it
 */
record GradientReadout(Readout plain, List<String> prefixes, boolean withNorm) implements Readout {
  static Readout ofMean(Readout forecasts) {
    return new GradientReadout(forecasts, List.of(""), true);
  }

  static Readout ofDraws(Readout draws, List<String> names) {
    return new GradientReadout(draws, names.stream().map(name -> name + "_").toList(), false);
  }

  @Override
  public List<ResultColumn> columns(Domain domain, Design design) {
    if (design.response().family() == Family.CATEGORICAL) {
      throw new BadInputException("A categorical model has no --gradient. Leave it out.");
    }
    List<String> directions = Derivatives.names(domain, design);
    List<ResultColumn> columns = new ArrayList<>(plain.columns(domain, design));
    for (String prefix : prefixes) {
      List<String> names =
          ColumnNames.distinct(
              prefix + "gradient_",
              withNorm
                  ? Stream.concat(directions.stream(), Stream.of("norm")).toList()
                  : directions);
      columns.addAll(
          ResultColumn.numbers(
              names.subList(0, directions.size()),
              withNorm ? ResultColumn.Quantity.DERIVATIVE : ResultColumn.Quantity.DRAW_DERIVATIVE));
      columns.addAll(
          ResultColumn.numbers(
              names.subList(directions.size(), names.size()), ResultColumn.Quantity.GRADIENT_NORM));
    }
    return columns;
  }

  @Override
  public BlockFunction function(
      FittedModel model, Supplier<SparkSession> spark, Beliefs.Shape shape) {
    BlockFunction function = plain.function(model, spark, shape);
    Directions directions = Derivatives.directions(model.domain(), "--gradient");
    double step = model.fit().fields().get(0).step();
    double unit = Derivatives.unit(model.domain());
    int count = prefixes.size();
    int each = directions.count() + (withNorm ? 1 : 0);
    return (points, columns) -> {
      Matrix values = function.apply(points, columns);
      Matrix results = Matrix.zeros(points.count(), values.columns() + count * each);
      results.columnRange(0, values.columns()).copyFrom(values);
      for (int d = 0; d < directions.count(); d++) {
        Matrix slopes =
            directions.derivative(moved -> function.apply(moved, columns), points, d, step);
        for (int k = 0; k < count; k++) {
          int first = values.columns() + k * each;
          for (int i = 0; i < points.count(); i++) {
            results.set(i, first + d, unit * slopes.get(i, k));
            if (each > directions.count()) {
              results.set(
                  i,
                  first + each - 1,
                  Math.hypot(results.get(i, first + each - 1), unit * slopes.get(i, k)));
            }
          }
        }
      }
      return results;
    };
  }
}
