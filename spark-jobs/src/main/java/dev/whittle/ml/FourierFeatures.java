package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.kernel.Matern;
import dev.whittle.model.FeatureColumn;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
 * Adds a space's feature map as a Vector column, for any MLlib learner.
 *
 * <p>Without a length scale, the features are the basis functions, each with mean square 1. With
 * one, they are scaled so that the dot product of two rows is the kernel, with ν = 1.5 and variance
 * 1 unless those are set. A further part has the main kernel's values unless its own are set.
 */
@Api
public final class FourierFeatures extends Transformer
    implements SpaceParams<FourierFeatures>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  public FourierFeatures() {
    this(Identifiable.randomUID("fourierFeatures"));
  }

  public FourierFeatures(String uid) {
    this.uid = uid;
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

  public Param<String> outputCol() {
    return new Param<>(this, "outputCol", "the output column (default: features)");
  }

  public FourierFeatures setOutputCol(String value) {
    return with(outputCol(), value);
  }

  private String output() {
    return Stages.value(this, outputCol()).orElse("features");
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Map<Parameter, Double> given = Stages.given(this);
    if (!given.isEmpty() && !given.containsKey(Parameter.LENGTHSCALE)) {
      throw new BadInputException(
          "Set lengthscale too: nu and variance alone do not make a kernel.");
    }
    Optional<Hyperparameters> kernel =
        Optional.of(new Hyperparameters(new Matern(1.5, 1, 1), 1).with(given))
            .filter(unused -> !given.isEmpty());
    return FeatureColumn.append(
        dataset.toDF(),
        Stages.domain(this),
        Stages.truncation(this),
        kernel,
        Stages.reading(this),
        output(),
        Stages.PROGRESS);
  }

  /** The stage holds no eigenvectors, and their signs may differ when they are found again. */
  @Override
  public MLWriter write() {
    if ((isDefined(graph()) || isDefined(mesh())) && !isDefined(spectrum())) {
      Stages.PROGRESS.warn(
          "FourierFeatures is saved without its eigenpairs, so its features may differ on another"
              + " machine. Store them with the spectrum command, and set spectrum.");
    }
    return DefaultParamsWritable.super.write();
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return Stages.extended(
        schema, List.of(DataTypes.createStructField(output(), SQLDataTypes.VectorType(), true)));
  }

  @Override
  public FourierFeatures copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
