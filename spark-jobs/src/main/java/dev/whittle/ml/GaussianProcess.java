package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.model.Components;
import dev.whittle.model.Domains;
import dev.whittle.model.Family;
import dev.whittle.model.FittedModel;
import dev.whittle.model.FurtherParameters;
import dev.whittle.model.Reading;
import dev.whittle.model.Readout;
import dev.whittle.model.Resolution;
import dev.whittle.model.Response;
import dev.whittle.model.Role;
import dev.whittle.model.Settings;
import dev.whittle.model.SolverChoice;
import dev.whittle.model.Transform;
import dev.whittle.model.Tuning;
import java.util.List;
import java.util.Map;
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
@Api
public final class GaussianProcess extends Estimator<GaussianProcessModel>
    implements SpaceParams<GaussianProcess>,
        PredictionParams<GaussianProcess>,
        LikelihoodParams<GaussianProcess>,
        SolverParams<GaussianProcess>,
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

  public Param<String> timeCol() {
    return new Param<>(
        this,
        "timeCol",
        "the column of timestamps or numbers; time is modelled only if this is set");
  }

  public GaussianProcess setTimeCol(String value) {
    return with(timeCol(), value);
  }

  public DoubleParam timescale() {
    return new DoubleParam(this, "timescale", "the length scale in time; in days for timestamps");
  }

  public GaussianProcess setTimescale(double value) {
    return with(timescale(), value);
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

  @Override
  public GaussianProcessModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Map<Parameter, Double> given = Stages.given(this);
    Stages.value(this, timescale())
        .ifPresent(value -> given.put(Parameter.TIMESCALE, (Double) value));
    Settings settings =
        new Settings(
            Stages.choice(this, resolution(), Resolution.SPECTRAL),
            Stages.truncation(this),
            Learning.given(given)
                .withPriors(
                    FurtherParameters.priors(
                        Stages.value(this, hyperpriors()).map(List::of).orElse(List.of()),
                        Double::parseDouble)),
            Stages.choice(this, mean(), Mean.CONSTANT),
            Stages.value(this, covariateCols()).map(List::of).orElse(List.of()),
            List.of(),
            new Response(
                Stages.value(this, likelihood()).map(Family::parse).orElse(Family.GAUSSIAN),
                Stages.choice(this, valueTransform(), Transform.NONE),
                (Double) Stages.value(this, df()).orElse(null),
                (Double) Stages.value(this, noiseRatio()).orElse(null)),
            new Tuning(
                (Boolean) Stages.value(this, stationary()).orElse(false),
                (Integer) Stages.value(this, neighbours()).orElse(null),
                (Integer) Stages.value(this, cells()).orElse(Tuning.DEFAULT.cells()),
                (Integer) Stages.value(this, timeRank()).orElse(null),
                Stages.choice(this, solver(), SolverChoice.AUTO),
                (Integer) Stages.value(this, inducing()).orElse(null),
                (Integer) Stages.value(this, batchSize()).orElse(null),
                (Integer) Stages.value(this, steps()).orElse(null)));
    Reading reading =
        isDefined(valueCol()) || isDefined(derivativesCol())
            ? Stages.reading(this)
            : Stages.reading(this).with(Role.VALUE, "value");
    FittedModel fitted =
        FittedModel.fit(dataset.toDF(), Stages.domain(this), settings, reading, Stages.PROGRESS);
    return copyValues(new GaussianProcessModel(uid, fitted), ParamMap.empty()).setParent(this);
  }

  /** The columns of classes and of gradients are known only to the fitted model. */
  @Override
  public StructType transformSchema(StructType schema) {
    boolean vectors =
        Stages.value(this, space()).filter(Domains::hasVectors).isPresent()
            && !isDefined(bearingCol());
    String values = Stages.value(this, valueCol()).orElse("");
    return Stages.extended(
        schema,
        Components.fields(vectors ? values : "", Readout.numbers(Stages.outputs(this).names())));
  }

  @Override
  public GaussianProcess copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
