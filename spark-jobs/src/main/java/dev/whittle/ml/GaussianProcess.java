package dev.whittle.ml;

import dev.whittle.inference.Mean;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Reading;
import dev.whittle.model.Resolution;
import dev.whittle.model.Role;
import dev.whittle.model.Settings;
import dev.whittle.model.Transform;
import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Fits a Matérn or heat Gaussian process. Of ν, length scale, variance and noise, those that are
 * set are held fixed, and the rest are learnt by maximising the marginal likelihood.
 *
 * <pre>{@code
 * GaussianProcessModel model = new GaussianProcess().setValueCol("sst").setDegree(63).fit(rows);
 * Dataset<Row> predicted = model.transform(targets);
 * }</pre>
 */
public final class GaussianProcess extends Estimator<GaussianProcessModel>
    implements SpaceParams<GaussianProcess>,
        PredictionParams<GaussianProcess>,
        DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;

  public GaussianProcess() {
    this(Identifiable.randomUID("gaussianProcess"));
  }

  public GaussianProcess(String uid) {
    this.uid = uid;
  }

  public static MLReader<GaussianProcess> read() {
    return new DefaultParamsReader<>();
  }

  public static GaussianProcess load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return uid;
  }

  public Param<String> valueCol() {
    return new Param<>(this, "valueCol", "the column of observed values (default: value)");
  }

  public GaussianProcess setValueCol(String value) {
    return with(valueCol(), value);
  }

  public Param<String> errorCol() {
    return new Param<>(this, "errorCol", "the column of each row's sd, up to a learnt factor");
  }

  public GaussianProcess setErrorCol(String value) {
    return with(errorCol(), value);
  }

  public Param<String> offsetCol() {
    return new Param<>(this, "offsetCol", "the column of a known first guess");
  }

  public GaussianProcess setOffsetCol(String value) {
    return with(offsetCol(), value);
  }

  public StringArrayParam covariateCols() {
    return new StringArrayParam(
        this, "covariateCols", "the columns of the trend; text is categorical");
  }

  public GaussianProcess setCovariateCols(String... value) {
    return with(covariateCols(), value);
  }

  public Param<String> resolution() {
    return new Param<>(
        this,
        "resolution",
        "spectral (default) or full",
        ParamValidators.inArray(new String[] {"spectral", "full"}));
  }

  public GaussianProcess setResolution(String value) {
    return with(resolution(), value);
  }

  public DoubleParam noise() {
    return new DoubleParam(this, "noise", "the variance of an observation's error");
  }

  public GaussianProcess setNoise(double value) {
    return with(noise(), value);
  }

  public Param<String> mean() {
    return new Param<>(
        this,
        "mean",
        "constant (default) or zero",
        ParamValidators.inArray(new String[] {"constant", "zero"}));
  }

  public GaussianProcess setMean(String value) {
    return with(mean(), value);
  }

  public Param<String> valueTransform() {
    return new Param<>(
        this,
        "valueTransform",
        "none (default) or log",
        ParamValidators.inArray(new String[] {"none", "log"}));
  }

  public GaussianProcess setValueTransform(String value) {
    return with(valueTransform(), value);
  }

  @Override
  public GaussianProcessModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Settings settings =
        new Settings(
            Stages.choice(this, resolution(), Resolution.SPECTRAL),
            Stages.truncation(this),
            Stages.given(this),
            Stages.choice(this, mean(), Mean.CONSTANT),
            Stages.value(this, covariateCols()).map(List::of).orElse(List.of()),
            List.of(),
            Stages.choice(this, valueTransform(), Transform.NONE));
    Reading reading =
        Stages.reading(this).with(Role.VALUE, Stages.value(this, valueCol()).orElse("value"));
    FittedModel fitted =
        FittedModel.fit(dataset.toDF(), Stages.domain(this), settings, reading, Stages.PROGRESS);
    return copyValues(new GaussianProcessModel(uid, fitted), ParamMap.empty()).setParent(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return Stages.extended(schema, Stages.outputs(this).names(), DataTypes.DoubleType);
  }

  @Override
  public GaussianProcess copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
