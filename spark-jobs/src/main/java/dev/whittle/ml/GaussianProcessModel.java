package dev.whittle.ml;

import static org.apache.spark.sql.functions.lit;

import dev.whittle.Api;
import dev.whittle.catalog.Catalog;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.RowOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Scores;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.Output;
import dev.whittle.io.stored.StoredFolder;
import dev.whittle.job.Suggestion;
import dev.whittle.job.Update;
import dev.whittle.model.Comparison;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Forecasts;
import dev.whittle.model.Predictions;
import dev.whittle.model.Readout;
import dev.whittle.model.ResultColumn;
import dev.whittle.model.Samples;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.store.ModelFormat;
import dev.whittle.table.ReadOptions;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A fitted Gaussian process. It adds the mean, the field's sd and a new observation's sd to a
 * table. Its saved form is the one that the commands read and write.
 */
@Api
public final class GaussianProcessModel extends Model<GaussianProcessModel>
    implements PredictionParams<GaussianProcessModel>, MLWritable {
  private static final long serialVersionUID = 1L;

  static final List<Option<?>> OPTIONS =
      OptionGroup.flatten(
          List.of(
              OptionGroup.of(Catalog.OBSERVATION.heading(), ObservationOptions.UNITS),
              Catalog.LOCATION,
              Catalog.ROWS.without(RowOptions.WHERE, RowOptions.SET),
              Catalog.PREDICTION));

  private final String uid;
  private final transient @Nullable FittedModel fitted;

  /** A holder of parameters alone. MLlib's reader needs this; use {@link #load}. */
  public GaussianProcessModel(String uid) {
    this(uid, null);
  }

  GaussianProcessModel(String uid, @Nullable FittedModel fitted) {
    this.uid = uid;
    this.fitted = fitted;
    StageParams.registerDefaults(this, OPTIONS);
  }

  private FittedModel fitted() {
    return Objects.requireNonNull(
        fitted, "A model exists only on the driver that fitted or loaded it");
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public Param<?>[] params() {
    return StageParams.all(this, OPTIONS);
  }

  /**
   * The unit of the rows that it is given, which are converted to the model's. Unset, it is the one
   * in their column's metadata, under {@code units}.
   */
  public Param<String> units() {
    return StageParams.of(this, ObservationOptions.UNITS);
  }

  public String getUnits() {
    return getOrDefault(units());
  }

  public GaussianProcessModel setUnits(String value) {
    return with(units(), value);
  }

  private Options options() {
    return StageParams.options(this, OPTIONS);
  }

  private BoundTable bind(Dataset<?> dataset) {
    return fitted().bind(dataset.toDF(), ReadOptions.of(options()));
  }

  /** What the fit found. A loaded model has it too. */
  public GaussianProcessSummary summary() {
    return new GaussianProcessSummary(fitted());
  }

  /** Whether {@link #summary} can be had: everywhere but in a copy that was serialised. */
  public boolean hasSummary() {
    return fitted != null;
  }

  /** The kernel and the noise, whether given or learnt. */
  public Hyperparameters hyperparameters() {
    return fitted().summary().hyperparameters();
  }

  public double logMarginalLikelihood() {
    return fitted().summary().logMarginalLikelihood();
  }

  /** Whether learning reached a maximum. */
  public boolean converged() {
    return fitted().summary().optimum().converged();
  }

  /**
   * Adds the posterior's mean and sds, and a classifier's classes. Every row is kept; one with a
   * missing number gets null results.
   *
   * @throws dev.whittle.BadInputException if a column that the model needs is missing, or one that
   *     it adds exists
   */
  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    return read(Forecasts.of(options()), bind(dataset));
  }

  private Dataset<Row> read(Readout readout, BoundTable targets) {
    Stages.extended(targets.table().schema(), readout.columnsAt(targets));
    targets.reportLevels(Stages.progress());
    return Predictions.of(fitted(), readout, targets).table();
  }

  /**
   * Adds joint posterior draws of the field, as {@code sample_1} and so on. A seed gives the same
   * fields at any targets.
   *
   * @throws dev.whittle.BadInputException if the count is not from 1 to 10,000
   */
  public Dataset<Row> sample(Dataset<?> dataset, int count, long seed) {
    int checked = Samples.COUNT.read("count", List.of(Integer.toString(count)));
    return read(Samples.of(checked, seed, false, getGradient()), bind(dataset));
  }

  /**
   * The candidates whose observation takes most off the field's variance, averaged over all of
   * them. They come in order, with their {@code rank}, {@code score} and prediction.
   */
  public Dataset<Row> suggest(Dataset<?> candidates, int count) {
    return suggest(candidates, count, "variance", false, 0);
  }

  /**
   * The same by the criterion {@code variance}, {@code ei} or {@code thompson}.
   *
   * @throws dev.whittle.BadInputException if the count is not from 1 to 1,000, the criterion is not
   *     known, or no candidate is usable
   */
  public Dataset<Row> suggest(
      Dataset<?> candidates, int count, String criterion, boolean minimize, long seed) {
    Suggestion suggestion =
        Suggestion.of(
            Options.NONE
                .read(Suggestion.COUNT, "count", List.of(Integer.toString(count)))
                .read(Suggestion.CRITERION, "criterion", List.of(criterion))
                .with(Suggestion.MINIMIZE, minimize)
                .with(Suggestion.SEED, seed));
    Stages.extended(
        candidates.schema(),
        ResultColumn.numbers(Suggestion.COLUMNS, ResultColumn.Quantity.INTERNAL));
    return transform(suggestion.choose(fitted(), bind(candidates), lit(1.0), Stages.progress()));
  }

  /** A model of the earlier rows and these, with the same hyperparameters. */
  public GaussianProcessModel update(Dataset<?> dataset) {
    FittedModel updated =
        Update.of(Options.NONE).apply(fitted(), bind(dataset), null, Stages.progress());
    return copyValues(new GaussianProcessModel(uid, updated), ParamMap.empty()).setParent(parent());
  }

  /**
   * Scores held-out observations.
   *
   * @throws dev.whittle.BadInputException if no row is usable
   */
  public Scores evaluate(Dataset<?> dataset) {
    return Comparison.evaluate(fitted(), bind(dataset), Stages.progress());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Dataset<Row> empty = SparkSession.active().createDataFrame(List.<Row>of(), schema);
    return Stages.extended(schema, Forecasts.of(options()).columnsAt(bind(empty)));
  }

  @Override
  public GaussianProcessModel copy(ParamMap extra) {
    return copyValues(new GaussianProcessModel(uid, fitted), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return new MLWriter() {
      /** MLlib would delete the old model before it writes the new one. */
      @Override
      public void save(String path) {
        saveImpl(path);
      }

      @Override
      public void saveImpl(String path) {
        Configuration hadoop = sc().hadoopConfiguration();
        Output.claim(path, shouldOverwrite(), List.of(), hadoop)
            .write(
                folder -> {
                  new DefaultParamsWriter(GaussianProcessModel.this)
                      .session(sparkSession())
                      .save(folder.toString());
                  ModelFormat.write(fitted(), folder, hadoop);
                });
      }
    };
  }

  public static MLReader<GaussianProcessModel> read() {
    return new MLReader<>() {
      @Override
      public GaussianProcessModel load(String path) {
        Configuration hadoop = sc().hadoopConfiguration();
        return StoredFolder.Kind.MODEL.read(Locations.resolve(path, hadoop), hadoop, this::load);
      }

      private GaussianProcessModel load(StoredFolder stored) {
        FittedModel fitted = ModelFormat.read(sparkSession(), stored, Stages.progress());
        if (!StoredFolder.holds(stored.contents(), "metadata", sc().hadoopConfiguration())) {
          return new GaussianProcessModel(Identifiable.randomUID("gaussianProcess"), fitted);
        }
        GaussianProcessModel params =
            new DefaultParamsReader<GaussianProcessModel>()
                .session(sparkSession())
                .load(Locations.literal(stored.contents()));
        return params.copyValues(new GaussianProcessModel(params.uid, fitted), ParamMap.empty());
      }
    };
  }

  /**
   * Opens a model that this class or the {@code fit} command saved.
   *
   * @throws dev.whittle.BadInputException if the folder is no model, is damaged, or is of a newer
   *     format
   */
  public static GaussianProcessModel load(String path) {
    return read().load(path);
  }
}
