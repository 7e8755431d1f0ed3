package dev.whittle.job;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Packing;
import dev.whittle.distributed.Targets;
import dev.whittle.domain.Domain;
import dev.whittle.fit.SettingsReader;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.option.Options;
import dev.whittle.space.Basis;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The basis that some options name, with their kernel if they give one.
 *
 * @param points the table that it was made for, which settles how rows are located
 */
public record FeatureMap(BoundTable points, Basis basis, Optional<Hyperparameters> kernel) {
  /** Computes the basis. A kernel has ν = 1.5 and variance 1, unless the options say otherwise. */
  public static FeatureMap of(
      Dataset<Row> table, Domain offered, Options options, Progress progress) {
    Optional<Hyperparameters> kernel = kernel(SettingsReader.given(options, offered, progress));
    ReadOptions reading = ReadOptions.of(options);
    ColumnReader reader = new ColumnReader(table.schema(), reading, Map.of());
    Domain domain = offered.forColumns(reader);
    domain.survey(table, reader, progress);
    Basis basis =
        domain
            .expand(table::sparkSession, BasisOptions.truncation(options), progress)
            .basis()
            .portable();
    kernel.ifPresent(
        values ->
            SettingsReader.requireKnown(
                values.others().keySet(), new SpectralPrior(basis).furtherParameters()));
    return new FeatureMap(new BoundTable(table, domain, Design.PLAIN, reading), basis, kernel);
  }

  private static Optional<Hyperparameters> kernel(Map<Parameter, Double> given) {
    if (given.isEmpty()) {
      return Optional.empty();
    }
    if (!given.containsKey(Parameter.LENGTHSCALE)) {
      throw new BadInputException(
          "Set lengthscale too: nu and variance alone do not make a kernel.");
    }
    return Optional.of(new Hyperparameters(new Matern(1.5, 1, 1), 1).with(given));
  }

  /**
   * A row of features for each point. With a kernel, each is scaled by its prior standard
   * deviation.
   */
  public BlockFunction function() {
    Basis functions = basis;
    double[] scales =
        kernel.map(present -> new SpectralPrior(functions).scales(present)).orElse(null);
    return (at, covariates) -> {
      Matrix raw = functions.features(at);
      return scales == null
          ? raw.transpose()
          : Matrix.tabulate(raw.columns(), raw.rows(), (i, j) -> scales[j] * raw.get(j, i));
    };
  }

  /** The table with its features as one MLlib vector. */
  public Dataset<Row> asColumn(String name) {
    Packing vector =
        new Packing(
            List.of(new AttributeGroup(name, basis.size()).toStructField()),
            basis.size(),
            (results, row, column) -> Vectors.dense(results.transpose().columnToArray(row)));
    return new Targets(points.targets(List.of())).append(vector, function());
  }
}
