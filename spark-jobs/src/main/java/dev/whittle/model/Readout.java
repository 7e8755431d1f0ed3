package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Packing;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/** What a model can add to a table of targets. */
public interface Readout {
  /** The new columns, for a scalar field. */
  List<StructField> fields(FittedModel model);

  /** Works them out, from blocks that {@link Design#targets} gives. */
  BlockFunction function(FittedModel model, SparkSession spark, Beliefs.Shape shape);

  /** Columns of numbers. */
  static List<StructField> numbers(List<String> names) {
    return Packing.doubles(names).fields();
  }

  /** The mean, the field's sd and a new observation's sd, and a classifier's classes. */
  static Readout prediction(Outputs outputs) {
    return outputs.gradient()
        ? new GradientReadout(new Forecasts(outputs), List.of(""), true)
        : new Forecasts(outputs);
  }

  /** Joint draws of the field from the posterior or the prior, as {@code sample_1} and so on. */
  static Readout samples(int count, long seed, boolean prior, boolean gradient) {
    if (count < 1 || count > 10_000) {
      throw new BadInputException("--count must be from 1 to 10,000, not %d.", count);
    }
    List<String> names = IntStream.rangeClosed(1, count).mapToObj(k -> "sample_" + k).toList();
    Readout draws = new Samples(names, seed, prior);
    return gradient
        ? new GradientReadout(draws, names.stream().map(name -> name + "_").toList(), false)
        : draws;
  }
}
