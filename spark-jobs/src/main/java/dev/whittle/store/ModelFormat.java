package dev.whittle.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.design.Design;
import dev.whittle.domain.Domain;
import dev.whittle.fit.Engine;
import dev.whittle.fit.Fit;
import dev.whittle.io.Failures;
import dev.whittle.io.JsonFile;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.ArrayFile;
import dev.whittle.io.stored.StoredFolder;
import dev.whittle.model.FittedModel;
import dev.whittle.registry.Domains;
import dev.whittle.solver.Settings;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.sphere.LandMask;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** A model on disk: a folder with {@code model.json} and {@code arrays.parquet}. */
public final class ModelFormat {

  private static final StoredFolder.Kind KIND = StoredFolder.Kind.MODEL;
  private static final String ARRAYS = "arrays.parquet";

  private ModelFormat() {}

  /** Writes a model into a folder. Use {@link Output} to make that all or nothing. */
  public static void write(FittedModel model, Path folder, Configuration hadoop)
      throws IOException {
    Locations.fileSystem(folder, hadoop).mkdirs(folder);
    NamedArrays arrays = new NamedArrays();
    model.fit().store(model.design().isIterated(model.settings()), arrays, folder);
    Optional.ofNullable(model.settings().barrier()).ifPresent(land -> land.store(arrays));
    BlendJson.store(model.design().blend(), arrays);
    ArrayFile.write(arrays, new Path(folder, ARRAYS), hadoop);
    ObjectNode description = describe(model);
    model.domain().save(description, folder, hadoop);
    JsonFile.write(description, new Path(folder, KIND.file()), hadoop);
  }

  /** What {@code model.json} says of a model. */
  public static ObjectNode describe(FittedModel model) {
    return KIND.heading().setAll(ModelJson.write(model));
  }

  /** Reads a folder's description, and checks that this release can open it. Needs no Spark. */
  public static ObjectNode inspect(Path folder, Configuration hadoop) {
    return KIND.open(folder, hadoop).description();
  }

  /** The description, once the arrays' checksums have been checked too. Needs no Spark. */
  public static ObjectNode verify(Path folder, Configuration hadoop) {
    return KIND.read(
        folder,
        hadoop,
        stored -> {
          ArrayFile.read(new Path(stored.contents(), ARRAYS), hadoop);
          return stored.description();
        });
  }

  /** Reads a model. */
  public static FittedModel read(SparkSession spark, Path folder, Progress progress) {
    return read(() -> spark, spark.sparkContext().hadoopConfiguration(), folder, progress);
  }

  /** The same, but Spark is asked for only by a model that has tiles, a graph or a mesh. */
  public static FittedModel read(
      Supplier<SparkSession> spark, Configuration hadoop, Path folder, Progress progress) {
    return KIND.read(folder, hadoop, stored -> read(spark, hadoop, stored, progress));
  }

  /** Reads the model of one moment. */
  public static FittedModel read(SparkSession spark, StoredFolder model, Progress progress) {
    return read(() -> spark, spark.sparkContext().hadoopConfiguration(), model, progress);
  }

  private static FittedModel read(
      Supplier<SparkSession> spark, Configuration hadoop, StoredFolder model, Progress progress) {
    ObjectNode json = model.description();
    Path folder = model.contents();
    NamedArrays arrays = ArrayFile.read(new Path(folder, ARRAYS), hadoop);
    try {
      Domain domain = Domains.restore(json, folder, spark);
      Settings stored = ModelJson.settings(json);
      Settings settings =
          LandMask.isStoredIn(arrays) ? stored.with(LandMask.restore(arrays)) : stored;
      Design design = ModelJson.design(json, settings, arrays);
      Engine engine = Engine.of(spark, domain, design, settings, progress);
      Fit<?> fit =
          Fit.restore(
              engine.solver(),
              design.likelihood(ResponseJson.parameters(json)),
              ModelJson.summary(json, settings, arrays),
              design.isIterated(settings),
              arrays,
              folder);
      return new FittedModel(
          engine.domain(), settings, design, fit, ProvenanceJson.read(json.required("provenance")));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new BadInputException(
              "The model %s cannot be opened: %s",
              Locations.show(folder), e instanceof BadInputException ? e : Failures.rootMessage(e))
          .because(e);
    }
  }
}
