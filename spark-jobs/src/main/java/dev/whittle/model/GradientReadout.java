package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Directions;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/**
 * Another readout, and the gradients of its first results. Covariates and offsets are held fixed.
 *
 * @param prefixes what the names of each of those results' derivatives begin with
 * @param withNorm whether each gradient's length follows it
 */
record GradientReadout(Readout plain, List<String> prefixes, boolean withNorm) implements Readout {
  @Override
  public List<StructField> fields(FittedModel model) {
    if (model.fit().fields().size() > 1) {
      throw new BadInputException("A categorical model has no --gradient. Leave it out.");
    }
    List<String> directions = new ArrayList<>(Derivatives.names(model.domain(), model.design()));
    if (withNorm) {
      directions.add("norm");
    }
    List<StructField> fields = new ArrayList<>(plain.fields(model));
    prefixes.forEach(
        prefix ->
            fields.addAll(Readout.numbers(ColumnNames.distinct(prefix + "gradient_", directions))));
    return fields;
  }

  @Override
  public BlockFunction function(FittedModel model, SparkSession spark, Beliefs.Shape shape) {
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
