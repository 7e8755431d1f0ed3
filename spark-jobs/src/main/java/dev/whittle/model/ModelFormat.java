package dev.whittle.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.ArrayFile;
import dev.whittle.io.Failures;
import dev.whittle.io.JsonFile;
import dev.whittle.io.Locations;
import dev.whittle.io.StoredFolder;
import dev.whittle.space.NamedArrays;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** A model on disk: a folder with {@code model.json} and {@code arrays.parquet}. */
public final class ModelFormat {
  private static final String FORMAT = "whittle-model";
  private static final int VERSION = 1;
  private static final String DESCRIPTION = "model.json";
  private static final String ARRAYS = "arrays.parquet";

  private ModelFormat() {}

  /** Writes a model into a folder. Use {@link Output} to make that all or nothing. */
  public static void write(FittedModel model, Path folder, Configuration hadoop)
      throws IOException {
    Locations.fileSystem(folder, hadoop).mkdirs(folder);
    NamedArrays arrays = new NamedArrays();
    model.fit().store(Fit.isIterated(model.design(), model.settings().tuning()), arrays, folder);
    ArrayFile.write(arrays, new Path(folder, ARRAYS), hadoop);
    ObjectNode description = describe(model);
    model.domain().save(description, folder, hadoop);
    JsonFile.write(description, new Path(folder, DESCRIPTION), hadoop);
  }

  /** What {@code model.json} says of a model. */
  public static ObjectNode describe(FittedModel model) {
    ObjectNode json = JsonFile.object().put("format", FORMAT).put("formatVersion", VERSION);
    return json.setAll(ModelJson.write(model));
  }

  /** Reads a folder's description, and checks that this release can open it. Needs no Spark. */
  public static ObjectNode inspect(Path folder, Configuration hadoop) {
    return StoredFolder.describe(folder, DESCRIPTION, FORMAT, VERSION, hadoop);
  }

  /** The description, once the arrays' checksums have been checked too. Needs no Spark. */
  public static ObjectNode verify(Path folder, Configuration hadoop) {
    ObjectNode json = inspect(folder, hadoop);
    ArrayFile.read(new Path(folder, ARRAYS), hadoop);
    return json;
  }

  /** Reads a model. */
  public static FittedModel read(SparkSession spark, Path folder, Progress progress) {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    ObjectNode json = inspect(folder, hadoop);
    NamedArrays arrays = ArrayFile.read(new Path(folder, ARRAYS), hadoop);
    try {
      Domain domain = Domains.restore(json, folder, spark);
      Settings settings = ModelJson.settings(json);
      Design design = ModelJson.design(json);
      Fit<?> fit =
          Fit.restore(
              Solvers.of(spark, domain, design, settings, progress),
              design.likelihood(ResponseJson.parameters(json)),
              ModelJson.summary(json, arrays),
              Fit.isIterated(design, settings.tuning()),
              arrays,
              folder);
      return new FittedModel(domain, settings, design, fit, ModelJson.provenance(json));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new BadInputException(
              "The model %s cannot be opened: %s", Locations.show(folder), Failures.rootMessage(e))
          .because(e);
    }
  }
}
