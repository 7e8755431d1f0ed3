package dev.whittle.ml;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.io.StoredFolder;
import dev.whittle.model.FittedModel;
import dev.whittle.model.ModelFormat;
import dev.whittle.model.Scores;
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
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A fitted Gaussian process. It adds the mean, the field's sd and a new observation's sd to a
 * table. Its saved form is the one that the commands read and write.
 */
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
    transformSchema(dataset.schema());
    return fitted().predict(dataset.toDF(), Stages.reading(this), Stages.outputs(this)).table();
  }

  /** Adds joint posterior draws of the field, as {@code sample_1} and so on. */
  public Dataset<Row> sample(Dataset<?> dataset, int count, long seed) {
    List<String> names = FittedModel.sampleNames(count);
    Stages.extended(dataset.schema(), names, DataTypes.DoubleType);
    return fitted().sample(dataset.toDF(), Stages.reading(this), names, seed, false).table();
  }

  /** Scores held-out observations. */
  public Scores evaluate(Dataset<?> dataset) {
    return fitted().evaluate(dataset.toDF(), Stages.reading(this), Stages.PROGRESS);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Dataset<Row> empty = SparkSession.active().createDataFrame(List.<Row>of(), schema);
    List<String> names =
        fitted().columns(Stages.outputs(this).names(), empty, Stages.reading(this));
    return Stages.extended(schema, names, DataTypes.DoubleType);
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
