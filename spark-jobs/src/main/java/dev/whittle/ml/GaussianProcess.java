package dev.whittle.ml;

import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Reading;
import dev.whittle.model.Resolution;
import dev.whittle.model.Role;
import dev.whittle.model.Settings;
import dev.whittle.model.SolverChoice;
import dev.whittle.model.Transform;
import dev.whittle.model.Tuning;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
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

  public IntParam timeRank() {
    return new IntParam(this, "timeRank", "the number of functions of time (default: 16)");
  }

  public GaussianProcess setTimeRank(int value) {
    return with(timeRank(), value);
  }

  public BooleanParam stationary() {
    return new BooleanParam(
        this, "stationary", "at full resolution, whether to keep to one kernel everywhere");
  }

  public GaussianProcess setStationary(boolean value) {
    return with(stationary(), value);
  }

  public IntParam neighbours() {
    return new IntParam(this, "neighbours", "at full resolution, the cells for each target");
  }

  public GaussianProcess setNeighbours(int value) {
    return with(neighbours(), value);
  }

  public IntParam cells() {
    return new IntParam(this, "cells", "at full resolution, the most cells to average rows into");
  }

  public GaussianProcess setCells(int value) {
    return with(cells(), value);
  }

  public Param<String> solver() {
    return new Param<>(
        this,
        "solver",
        "where a spectral model is solved: auto (by memory; the default), driver or distributed",
        ParamValidators.inArray(new String[] {"auto", "driver", "distributed"}));
  }

  public GaussianProcess setSolver(String value) {
    return with(solver(), value);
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
    Map<Parameter, Double> given = Stages.given(this);
    Stages.value(this, timescale())
        .ifPresent(value -> given.put(Parameter.TIMESCALE, (Double) value));
    Settings settings =
        new Settings(
            Stages.choice(this, resolution(), Resolution.SPECTRAL),
            Stages.truncation(this),
            given,
            Stages.choice(this, mean(), Mean.CONSTANT),
            Stages.value(this, covariateCols()).map(List::of).orElse(List.of()),
            List.of(),
            Stages.choice(this, valueTransform(), Transform.NONE),
            new Tuning(
                (Boolean) Stages.value(this, stationary()).orElse(false),
                (Integer) Stages.value(this, neighbours()).orElse(null),
                (Integer) Stages.value(this, cells()).orElse(Tuning.DEFAULT.cells()),
                (Integer) Stages.value(this, timeRank()).orElse(null),
                Stages.choice(this, solver(), SolverChoice.AUTO)));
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
