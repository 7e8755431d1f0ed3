package dev.whittle.ml;

import static org.apache.spark.sql.functions.lit;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Scores;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.io.StoredFolder;
import dev.whittle.model.Criterion;
import dev.whittle.model.FittedModel;
import dev.whittle.model.ModelFormat;
import dev.whittle.model.Readout;
import dev.whittle.model.Suggestion;
import dev.whittle.model.Update;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.Model;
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

  private final String uid;
  private final transient @Nullable FittedModel fitted;

  /** A holder of parameters alone. MLlib's reader needs this; use {@link #load}. */
  public GaussianProcessModel(String uid) {
    this(uid, null);
  }

  GaussianProcessModel(String uid, @Nullable FittedModel fitted) {
    this.uid = uid;
    this.fitted = fitted;
  }

  private FittedModel fitted() {
    return Objects.requireNonNull(
        fitted, "A model exists only on the driver that fitted or loaded it");
  }

  @Override
  public String uid() {
    return uid;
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

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    return read(Readout.prediction(Stages.outputs(this)), dataset.toDF());
  }

  private Dataset<Row> read(Readout readout, Dataset<Row> table) {
    Stages.extended(table.schema(), fitted().fields(readout, table, Stages.reading(this)));
    return fitted().read(readout, table, Stages.reading(this)).table();
  }

  /** Adds joint posterior draws of the field, as {@code sample_1} and so on. */
  public Dataset<Row> sample(Dataset<?> dataset, int count, long seed) {
    return read(
        Readout.samples(count, seed, false, Stages.outputs(this).gradient()), dataset.toDF());
  }

  /**
   * The candidates whose observation takes most off the field's variance, averaged over all of
   * them. They come in order, with their {@code rank}, {@code score} and prediction.
   */
  public Dataset<Row> suggest(Dataset<?> candidates, int count) {
    return choose(candidates, new Suggestion(Criterion.VARIANCE, count, false, null, 0));
  }

  /** The same by the criterion {@code variance}, {@code ei} or {@code thompson}. */
  public Dataset<Row> suggest(
      Dataset<?> candidates, int count, String criterion, boolean minimize, long seed) {
    Criterion chosen =
        Arrays.stream(Criterion.values())
            .filter(known -> known.name().equalsIgnoreCase(criterion))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "The criterion must be variance, ei or thompson, not '%s'.", criterion));
    return choose(candidates, new Suggestion(chosen, count, minimize, null, seed));
  }

  private Dataset<Row> choose(Dataset<?> candidates, Suggestion suggestion) {
    Stages.extended(candidates.schema(), Readout.numbers(Suggestion.COLUMNS));
    return transform(
        suggestion.choose(
            fitted(), candidates.toDF(), Stages.reading(this), lit(1.0), Stages.PROGRESS));
  }

  /** A model of the earlier rows and these, with the same hyperparameters. */
  public GaussianProcessModel update(Dataset<?> dataset) {
    FittedModel updated =
        new Update(0, false).apply(fitted(), dataset.toDF(), Stages.reading(this), Stages.PROGRESS);
    return copyValues(new GaussianProcessModel(uid, updated), ParamMap.empty()).setParent(parent());
  }

  /** Scores held-out observations. */
  public Scores evaluate(Dataset<?> dataset) {
    return fitted().evaluate(dataset.toDF(), Stages.reading(this), Stages.PROGRESS);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Dataset<Row> empty = SparkSession.active().createDataFrame(List.<Row>of(), schema);
    return Stages.extended(
        schema,
        fitted().fields(Readout.prediction(Stages.outputs(this)), empty, Stages.reading(this)));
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
        Path folder = Locations.resolve(path, hadoop);
        FittedModel fitted = ModelFormat.read(sparkSession(), folder, Stages.PROGRESS);
        if (!StoredFolder.holds(folder, "metadata", hadoop)) {
          return new GaussianProcessModel(Identifiable.randomUID("gaussianProcess"), fitted);
        }
        GaussianProcessModel params =
            new DefaultParamsReader<GaussianProcessModel>().session(sparkSession()).load(path);
        return params.copyValues(new GaussianProcessModel(params.uid, fitted), ParamMap.empty());
      }
    };
  }

  /** Opens a model that this class or the {@code fit} command saved. */
  public static GaussianProcessModel load(String path) {
    return read().load(path);
  }
}
