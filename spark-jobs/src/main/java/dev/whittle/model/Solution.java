package dev.whittle.model;

import dev.whittle.distributed.Targets;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Statistics;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A posterior that a {@link Solver} made. Values here are on the latent scale. */
public interface Solution {
  /** A column that {@link #predict} may add as well: a local factor on the noise. */
  String NOISE_FACTOR = "whittle_noise_factor";

  /** A solution that keeps its statistics, to which more rows can be added. */
  interface Sketched extends Solution {
    Statistics statistics();
  }

  Summary summary();

  /** The targets with the field's mean and variance under these two names. */
  Dataset<Row> predict(Targets targets, String mean, String variance);

  /** The targets with a joint draw of the field under each name. */
  Dataset<Row> sample(Targets targets, List<String> names, long seed);

  /**
   * Adds its numbers to a model's arrays, and writes any that are too many for that in its folder.
   */
  void store(NamedArrays arrays, Path folder) throws IOException;
}
