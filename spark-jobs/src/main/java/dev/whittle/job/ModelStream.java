package dev.whittle.job;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.Failures;
import dev.whittle.io.JsonFile;
import dev.whittle.io.Locations;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.stored.Output;
import dev.whittle.io.stored.StoredFolder;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Provenance;
import dev.whittle.store.ModelFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;

/**
 * A Structured Streaming job that adds the files of a watched folder to a stored model.
 *
 * <p>Spark's checkpoint fixes which files make each batch, and after a crash it offers the last
 * batch again. The model names the last batch that it holds, and is replaced in one step. So a
 * batch that comes twice is recognised, and each counts exactly once.
 */
public final class ModelStream {

  /** The schema of Spark's source of whole files. Only the paths are read from it. */
  private static final String FILES =
      "path STRING, modificationTime TIMESTAMP, length LONG, content BINARY";

  private final SparkSession spark;
  private final Output output;
  private final Step step;
  private final Progress progress;
  private final boolean resumed;
  private FittedModel model;

  /** Adds files of one format to a model. */
  @FunctionalInterface
  public interface Step {
    FittedModel add(FittedModel model, InputFiles files);
  }

  /**
   * What to watch.
   *
   * @param seconds the time between looks, or 0 to take what is there and stop
   */
  public record Watch(Path folder, String pattern, int batchFiles, int seconds, Path checkpoint) {}

  /** A stream that goes on from its output if that exists, and else starts from a model. */
  public ModelStream(SparkSession spark, Path start, Output output, Step step, Progress progress) {
    this.spark = spark;
    this.output = output;
    this.step = step;
    this.progress = progress;
    this.resumed = StoredFolder.Kind.MODEL.isIn(output.path(), output.hadoop());
    this.model = ModelFormat.read(spark, resumed ? output.path() : start, progress);
  }

  /** Runs until the stream ends, and returns the last model. */
  public FittedModel run(Watch watch) {
    check(watch);
    if (!resumed) {
      // The first model may itself have come from another stream.
      model = at(model, "", -1);
    }
    VoidFunction2<Dataset<Row>, Long> sink =
        (batch, number) -> accept(watch.folder(), batch, number);
    try {
      spark
          .readStream()
          .format("binaryFile")
          .schema(FILES)
          .option("pathGlobFilter", watch.pattern())
          .option("recursiveFileLookup", true)
          .option("maxFilesPerTrigger", watch.batchFiles())
          // By default Spark passes over a file that is a week older than the newest.
          .option("maxFileAge", "36500d")
          .load(Locations.literal(watch.folder()))
          .select("path")
          .writeStream()
          .option("checkpointLocation", watch.checkpoint().toString())
          .trigger(
              watch.seconds() == 0
                  ? Trigger.AvailableNow()
                  : Trigger.ProcessingTime(watch.seconds(), TimeUnit.SECONDS))
          .foreachBatch(sink)
          .start()
          .awaitTermination();
    } catch (StreamingQueryException | TimeoutException e) {
      throw Failures.badInput(e)
          .map(RuntimeException.class::cast)
          .orElseGet(() -> new IllegalStateException(e));
    }
    if (!StoredFolder.Kind.MODEL.isIn(output.path(), output.hadoop())) {
      progress.warn(
          "No file in %s matches %s, so nothing was written.",
          Locations.show(watch.folder()), watch.pattern());
    }
    return model;
  }

  private void check(Watch watch) {
    Configuration hadoop = output.hadoop();
    if (!StoredFolder.holds(watch.folder(), ".", hadoop)) {
      throw new BadInputException(
          "The folder %s does not exist. Make it, or check --input.",
          Locations.show(watch.folder()));
    }
    InputFiles.checkFolder(watch.folder(), hadoop, progress);
    for (Path written : List.of(output.path(), watch.checkpoint())) {
      if ((written + "/").startsWith(watch.folder() + "/")) {
        throw new BadInputException(
            "%s is inside the watched folder. Put it elsewhere.", Locations.show(written));
      }
    }
    boolean logged = StoredFolder.holds(watch.checkpoint(), "metadata", hadoop);
    String id =
        logged
            ? JsonFile.read(new Path(watch.checkpoint(), "metadata"), hadoop).path("id").asText()
            : "";
    if (resumed && model.provenance().stream().filter(at -> at.id().equals(id)).isEmpty()) {
      throw new BadInputException(
          "%s exists, and the checkpoint %s is not that of the stream that wrote it, so files could"
              + " count twice. Give that stream's --checkpoint, or another --output.",
          Locations.show(output.path()), Locations.show(watch.checkpoint()));
    }
    if (!resumed && StoredFolder.holds(watch.checkpoint(), "commits/0", hadoop)) {
      throw outOfStep();
    }
  }

  private static FittedModel at(FittedModel model, String stream, long batch) {
    return model.with(model.provenance().with(new Provenance.StreamPosition(stream, batch)));
  }

  private BadInputException outOfStep() {
    return new BadInputException(
        "The checkpoint has seen files that %s does not hold. Restore that model, or remove both to"
            + " start again.",
        Locations.show(output.path()));
  }

  private void accept(Path folder, Dataset<Row> batch, long number) {
    long last = model.provenance().stream().orElseThrow().batch();
    if (number <= last) {
      return;
    }
    if (number > last + 1) {
      throw outOfStep();
    }
    List<String> paths = batch.as(Encoders.STRING()).collectAsList();
    FittedModel next = model;
    for (InputFiles files : InputFiles.byFormat(folder, paths, output.hadoop(), progress)) {
      next = step.add(next, files);
    }
    FittedModel updated =
        at(next, spark.sparkContext().getLocalProperty("sql.streaming.queryId"), number);
    output.write(staged -> ModelFormat.write(updated, staged, output.hadoop()));
    model = updated;
    progress.info(
        "Batch %d: %,d file(s). The model has %,.0f rows.",
        number, paths.size(), updated.summary().totals().rows());
  }
}
