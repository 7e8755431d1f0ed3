package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.Catalog;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.RowOptions;
import dev.whittle.catalog.TrendOptions;
import dev.whittle.job.source.FirstGuesses;
import dev.whittle.model.ExpectedColumns;
import dev.whittle.model.FittedModel;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * Fits a Matérn or heat Gaussian process. Under Gaussian errors, row i is
 *
 * <pre>yᵢ = offsetᵢ + β₀ + βᵀcᵢ + f(xᵢ) + εᵢ,    f ~ GP(0, k),    εᵢ ~ N(0, noise · errorᵢ²)</pre>
 *
 * <p>for its point x and its covariates c. {@link SpaceParams} gives k. Of ν, length scale,
 * variance and noise, those that are set are held fixed, and the rest maximise the marginal
 * likelihood.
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
        BlendParams<GaussianProcess>,
        SolverParams<GaussianProcess>,
        DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private static final String USUAL_VALUE = "value";

  /** Every option of {@code fit} that is not about files, and the names of the results. */
  static final List<Option<?>> OPTIONS =
      OptionGroup.flatten(
          Stream.concat(Catalog.FIT.stream(), Stream.of(Catalog.PREDICTION)).toList());

  private final String uid;

  public GaussianProcess() {
    this(Identifiable.randomUID("gaussianProcess"));
  }

  public GaussianProcess(String uid) {
    this.uid = uid;
    StageParams.registerDefaults(this, OPTIONS);
    setDefault(valueCol(), USUAL_VALUE);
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

  @Override
  public Param<?>[] params() {
    return StageParams.all(this, OPTIONS);
  }

  /** The column of observed values, or a vector's two with a comma between. */
  public Param<String> valueCol() {
    return StageParams.of(this, ObservationOptions.VALUE);
  }

  public String getValueCol() {
    return getOrDefault(valueCol());
  }

  public GaussianProcess setValueCol(String value) {
    return with(valueCol(), value);
  }

  /** The unit of the values, such as {@code km/h}. */
  public Param<String> units() {
    return StageParams.of(this, ObservationOptions.UNITS);
  }

  public String getUnits() {
    return getOrDefault(units());
  }

  public GaussianProcess setUnits(String value) {
    return with(units(), value);
  }

  /** The column of each row's sd, up to a learnt factor. */
  public Param<String> errorCol() {
    return StageParams.of(this, ObservationOptions.ERROR);
  }

  public String getErrorCol() {
    return getOrDefault(errorCol());
  }

  public GaussianProcess setErrorCol(String value) {
    return with(errorCol(), value);
  }

  /** The column of a known part of each value, such as a climatology. */
  public Param<String> offsetCol() {
    return StageParams.of(this, ObservationOptions.OFFSET);
  }

  public String getOffsetCol() {
    return getOrDefault(offsetCol());
  }

  public GaussianProcess setOffsetCol(String value) {
    return with(offsetCol(), value);
  }

  /** The column of timestamps or numbers. Time is modelled only if this is set. */
  public Param<String> timeCol() {
    return StageParams.of(this, ObservationOptions.TIME);
  }

  public String getTimeCol() {
    return getOrDefault(timeCol());
  }

  public GaussianProcess setTimeCol(String value) {
    return with(timeCol(), value);
  }

  /**
   * Cycles in time, such as {@code 1d,7d}, or {@code none}. Unset, those of dates are found from
   * the data.
   */
  public Param<String> cycle() {
    return StageParams.of(this, KernelOptions.CYCLE);
  }

  public String getCycle() {
    return getOrDefault(cycle());
  }

  public GaussianProcess setCycle(String value) {
    return with(cycle(), value);
  }

  /**
   * The column whose levels are each a new draw of the field, around a lasting part that they
   * share.
   */
  public Param<String> replicatesCol() {
    return StageParams.of(this, ObservationOptions.REPLICATES);
  }

  public String getReplicatesCol() {
    return getOrDefault(replicatesCol());
  }

  public GaussianProcess setReplicatesCol(String value) {
    return with(replicatesCol(), value);
  }

  /** The columns of the trend. Text is categorical. */
  public StringArrayParam covariateCols() {
    return StageParams.of(this, TrendOptions.COVARIATES);
  }

  public String[] getCovariateCols() {
    return getOrDefault(covariateCols());
  }

  public GaussianProcess setCovariateCols(String... value) {
    return with(covariateCols(), value);
  }

  /** Columns of the trend that are categorical although they hold numbers. */
  public StringArrayParam categoricalCols() {
    return StageParams.of(this, TrendOptions.CATEGORICAL);
  }

  public String[] getCategoricalCols() {
    return getOrDefault(categoricalCols());
  }

  public GaussianProcess setCategoricalCols(String... value) {
    return with(categoricalCols(), value);
  }

  /** {@code constant} to estimate β₀, or {@code zero}. */
  public Param<String> mean() {
    return StageParams.of(this, TrendOptions.MEAN);
  }

  public String getMean() {
    return getOrDefault(mean());
  }

  public GaussianProcess setMean(String value) {
    return with(mean(), value);
  }

  /** {@code spectral} for reduced rank, {@code full}, or {@code auto} to choose by the data. */
  public Param<String> resolution() {
    return StageParams.of(this, BasisOptions.RESOLUTION);
  }

  public String getResolution() {
    return getOrDefault(resolution());
  }

  public GaussianProcess setResolution(String value) {
    return with(resolution(), value);
  }

  /** {@code land}, or a NetCDF mask: nothing is then shared across land. */
  public Param<String> barrier() {
    return StageParams.of(this, BasisOptions.BARRIER);
  }

  public String getBarrier() {
    return getOrDefault(barrier());
  }

  public GaussianProcess setBarrier(String value) {
    return with(barrier(), value);
  }

  /** The length scale in time, in days for timestamps. */
  public DoubleParam timescale() {
    return StageParams.of(this, KernelOptions.TIMESCALE);
  }

  public double getTimescale() {
    return (Double) getOrDefault(timescale());
  }

  public GaussianProcess setTimescale(double value) {
    return with(timescale(), value);
  }

  /** The variance of an observation's error. */
  public DoubleParam noise() {
    return StageParams.of(this, KernelOptions.NOISE);
  }

  public double getNoise() {
    return (Double) getOrDefault(noise());
  }

  public GaussianProcess setNoise(double value) {
    return with(noise(), value);
  }

  /** A Spark SQL condition that the rows to fit must meet. */
  public Param<String> where() {
    return StageParams.of(this, RowOptions.WHERE);
  }

  public String getWhere() {
    return getOrDefault(where());
  }

  public GaussianProcess setWhere(String value) {
    return with(where(), value);
  }

  /** Columns that every row to fit is given, each as COL=VALUE. */
  public StringArrayParam constants() {
    return StageParams.of(this, RowOptions.SET);
  }

  public String[] getConstants() {
    return getOrDefault(constants());
  }

  public GaussianProcess setConstants(String... value) {
    return with(constants(), value);
  }

  private Options options() {
    Options options = StageParams.options(this, OPTIONS);
    boolean named =
        options.has(ObservationOptions.VALUE) || options.has(ObservationOptions.DERIVATIVES);
    return named ? options : options.with(ObservationOptions.VALUE, USUAL_VALUE);
  }

  /**
   * Learns from a table with one observation in each row. A row with a missing number is skipped,
   * and counted in Spark's log.
   *
   * @throws dev.whittle.BadInputException if the parameters do not go together, a column is
   *     missing, a row is impossible, or the work cannot fit in memory
   */
  @Override
  public GaussianProcessModel fit(Dataset<?> dataset) {
    Options options = options();
    SparkSession spark = dataset.sparkSession();
    extended(spark, dataset.schema());
    FittedModel fitted =
        FittedModel.fit(
            dataset.toDF(),
            Stages.domain(options, spark),
            options,
            FirstGuesses.open(spark, options, null, Stages.progress()),
            Stages.progress());
    GaussianProcessModel model =
        copyValues(new GaussianProcessModel(uid, fitted), ParamMap.empty()).setParent(this);
    // The unit of these rows must not override what later ones declare.
    model.clear(model.units());
    return model;
  }

  /**
   * The schema with the columns that the fitted model will add. The probability of each class is
   * among them if {@link #classes} is set, or the values are Boolean.
   *
   * @throws dev.whittle.BadInputException if one of those columns exists already
   */
  @Override
  public StructType transformSchema(StructType schema) {
    return extended(SparkSession.active(), schema);
  }

  private StructType extended(SparkSession spark, StructType schema) {
    return Stages.extended(schema, ExpectedColumns.of(spark, schema, options()));
  }

  @Override
  public GaussianProcess copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
