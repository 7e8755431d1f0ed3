package dev.whittle.solver.local;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Parcel;
import dev.whittle.io.Failures;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.ArrayFile;
import dev.whittle.solver.Summary;
import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/**
 * The files of a model that executors write and read, each under a folder's name and a number.
 *
 * @param stamp tells this model's files from those of one that replaces it while it is open
 */
public record ModelParts(URI model, double[] stamp, SerializableConfiguration hadoop)
    implements Serializable {
  private static final String STAMP = "stamp";

  /** Puts a value's numbers into arrays. */
  @FunctionalInterface
  interface Writer<T> extends Serializable {
    void store(T value, NamedArrays arrays);
  }

  /** Makes a value of its arrays. */
  @FunctionalInterface
  interface Reader<T> extends Serializable {
    T restore(NamedArrays arrays);
  }

  static ModelParts in(SparkSession spark, Path folder, Summary summary) {
    double[] stamp =
        DoubleStream.concat(
                Arrays.stream(summary.totals().moments().toArray()),
                DoubleStream.of(summary.logMarginalLikelihood()))
            .toArray();
    return new ModelParts(
        folder.toUri(),
        stamp,
        new SerializableConfiguration(spark.sparkContext().hadoopConfiguration()));
  }

  /** Writes each partition's one value, if it has one, where it lies. */
  <T extends Serializable> void write(String folder, JavaRDD<Parcel<T>> values, Writer<T> writer) {
    Parcel<ModelParts> parts = new Parcel<>(this);
    Failures.unwrapping(
        () ->
            values
                .mapPartitionsWithIndex(
                    (index, own) -> {
                      NamedArrays arrays = new NamedArrays();
                      arrays.put(STAMP, parts.open().stamp);
                      own.forEachRemaining(value -> writer.store(value.open(), arrays));
                      ArrayFile.writeFromTask(
                          arrays, parts.open().path(folder, index), parts.open().hadoop.value());
                      return List.of(index).iterator();
                    },
                    false)
                .count());
  }

  /** The value of one file, if its partition had one. */
  <T> Optional<T> read(String folder, int index, Reader<T> reader) {
    NamedArrays arrays = ArrayFile.read(path(folder, index), hadoop.value());
    if (!Arrays.equals(arrays.get(STAMP), stamp)) {
      throw new BadInputException(
          "%s is part of another model. If the model was replaced during this run, run again.",
          Locations.show(path(folder, index)));
    }
    return arrays.names().size() == 1 ? Optional.empty() : Optional.of(reader.restore(arrays));
  }

  <T extends Serializable> JavaRDD<Parcel<T>> readAll(String folder, int count, Reader<T> reader) {
    Parcel<ModelParts> parts = new Parcel<>(this);
    return JavaSparkContext.fromSparkContext(SparkSession.active().sparkContext())
        .parallelize(IntStream.range(0, count).boxed().toList(), count)
        .flatMap(
            index -> parts.open().read(folder, index, reader).map(Parcel::new).stream().iterator());
  }

  private Path path(String folder, int index) {
    return new Path(new Path(model), folder + "/" + index + ".parquet");
  }
}
