package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.Catalog;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.catalog.RowOptions;
import dev.whittle.job.FeatureMap;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import java.util.List;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Adds a space's feature map as a Vector column, for any MLlib learner. The vector has one entry
 * for each basis function.
 *
 * <p>Without a length scale, the entries are the basis functions φⱼ(x), each with mean square 1.
 * With one, they are √sⱼ φⱼ(x) for the kernel's weights s, so that the dot product of two rows is
 * k(x, x'), with ν = 1.5 and variance 1 unless those are set. A further part has the main kernel's
 * values unless its own are set.
 */
@Api
public final class FourierFeatures extends Transformer
    implements SpaceParams<FourierFeatures>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private static final Option<String> OUTPUT =
      Option.column("output").orElse("features").help("The output column.");

  static final List<Option<?>> OPTIONS =
      OptionGroup.flatten(
          List.of(
              Catalog.LOCATION,
              Catalog.ROWS.without(RowOptions.WHERE, RowOptions.SET),
              Catalog.SPACE,
              Catalog.BASIS.without(BasisOptions.RESOLUTION, BasisOptions.BARRIER),
              Catalog.KERNEL.without(
                  KernelOptions.NOISE,
                  KernelOptions.TIMESCALE,
                  KernelOptions.CYCLE,
                  KernelOptions.HYPERPRIOR),
              OptionGroup.of("Results", OUTPUT)));

  private final String uid;

  public FourierFeatures() {
    this(Identifiable.randomUID("fourierFeatures"));
  }

  public FourierFeatures(String uid) {
    this.uid = uid;
    StageParams.registerDefaults(this, OPTIONS);
  }

  public static MLReader<FourierFeatures> read() {
    return new DefaultParamsReader<>();
  }

  public static FourierFeatures load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public Param<?>[] params() {
    return StageParams.all(this, OPTIONS);
  }

  /** The output column. */
  public Param<String> outputCol() {
    return StageParams.of(this, OUTPUT);
  }

  public String getOutputCol() {
    return getOrDefault(outputCol());
  }

  public FourierFeatures setOutputCol(String value) {
    return with(outputCol(), value);
  }

  /**
   * Adds the features. A row that cannot be located gets null.
   *
   * @throws dev.whittle.BadInputException if the output column exists, or a kernel lacks its length
   *     scale
   */
  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Options options = StageParams.options(this, OPTIONS);
    return FeatureMap.of(
            dataset.toDF(),
            Stages.domain(options, dataset.sparkSession()),
            options,
            Stages.progress())
        .asColumn(getOutputCol());
  }

  /** The stage holds no eigenvectors, and their signs may differ when they are found again. */
  @Override
  public MLWriter write() {
    if ((isDefined(graph()) || isDefined(mesh())) && !isDefined(spectrum())) {
      Stages.progress()
          .warn(
              "FourierFeatures is saved without its eigenpairs, so its features may differ on"
                  + " another machine. Store them with the spectrum command, and set spectrum.");
    }
    return DefaultParamsWritable.super.write();
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return Stages.extended(
        schema, DataTypes.createStructField(getOutputCol(), SQLDataTypes.VectorType(), true));
  }

  @Override
  public FourierFeatures copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
