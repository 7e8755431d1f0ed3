package dev.whittle.model;

import dev.whittle.Progress;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Packing;
import dev.whittle.distributed.Targets;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Truncation;
import java.util.List;
import java.util.Optional;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A basis's functions at each row of a table, as one MLlib vector. */
public final class FeatureColumn {
  private FeatureColumn() {}

  /** Adds the column. With a kernel, each function is scaled by its prior standard deviation. */
  public static Dataset<Row> append(
      Dataset<Row> table,
      Domain offered,
      Truncation truncation,
      Optional<Hyperparameters> kernel,
      Reading reading,
      String name,
      Progress progress) {
    ColumnReader reader = Design.PLAIN.reader(table, reading);
    Domain domain = offered.suiting(reader);
    domain.survey(table, reader, progress);
    Basis basis = domain.basis(table.sparkSession(), truncation, progress).portable();
    kernel.ifPresent(
        values ->
            FurtherParameters.requireKnown(
                values.others().keySet(), new SpectralPrior(basis).furtherParameters()));
    double[] scales = kernel.map(present -> new SpectralPrior(basis).scales(present)).orElse(null);
    BlockFunction features =
        (points, covariates) -> {
          Matrix raw = basis.features(points);
          return scales == null
              ? raw.transpose()
              : Matrix.tabulate(raw.columns(), raw.rows(), (i, j) -> scales[j] * raw.get(j, i));
        };
    Packing vector =
        new Packing(
            List.of(new AttributeGroup(name, basis.size()).toStructField()),
            basis.size(),
            (results, row, column) -> Vectors.dense(results.transpose().columnToArray(row)));
    return new Targets(Design.PLAIN.targets(table, domain, reading, List.of()))
        .append(vector, features);
  }
}
