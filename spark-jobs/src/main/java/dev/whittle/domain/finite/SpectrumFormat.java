package dev.whittle.domain.finite;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.distributed.Parcel;
import dev.whittle.distributed.PartitionedVectors;
import dev.whittle.io.JsonFile;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.ArrayFile;
import dev.whittle.io.stored.StoredFolder;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.nodal.NodeSpectrum;
import dev.whittle.space.nodal.NodeVectors;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** Eigenpairs on disk: {@code spectrum.json}, and a Parquet file for each block of nodes. */
public final class SpectrumFormat {

  private static final StoredFolder.Kind KIND = StoredFolder.Kind.SPECTRUM;
  private static final String VECTORS = "vectors";

  private SpectrumFormat() {}

  /** Reads a folder's description, and checks that this release can open it. Needs no Spark. */
  public static ObjectNode inspect(Path folder, Configuration hadoop) {
    return KIND.open(folder, hadoop).description();
  }

  /**
   * Writes a spectrum into a folder. Each block is written where it lies.
   *
   * @param space what the spectrum is of
   */
  public static void write(
      NodeSpectrum spectrum, int nodes, ObjectNode space, Path folder, Configuration hadoop)
      throws IOException {
    int rank = spectrum.rank();
    SerializableConfiguration shared = new SerializableConfiguration(hadoop);
    URI place = folder.toUri();
    Matrix firstNodes =
        spectrum
            .vectors()
            .stack(
                (first, block) -> {
                  writeBlock(block.columnRange(0, rank), file(place, first), shared.value());
                  return Matrix.column(first);
                });
    ObjectNode json = KIND.heading();
    json.setAll(space);
    json.put("size", nodes).put("rank", rank).put("wholeRank", spectrum.wholeRank());
    json.put("largestResidual", Arrays.stream(spectrum.residuals()).max().orElseThrow());
    json.set("eigenvalues", JsonFile.tree(spectrum.eigenvalues()));
    json.set("residuals", JsonFile.tree(spectrum.residuals()));
    json.set(
        "blocks",
        JsonFile.tree(Arrays.stream(firstNodes.toArray()).mapToInt(i -> (int) i).toArray()));
    JsonFile.write(json, new Path(folder, KIND.file()), hadoop);
  }

  private static void writeBlock(Matrix block, Path file, Configuration hadoop) {
    NamedArrays arrays = new NamedArrays();
    arrays.put(VECTORS, block.toArray());
    ArrayFile.writeFromTask(arrays, file, hadoop);
  }

  /** Opens a spectrum of a space with this many nodes. Large vectors are read as they are used. */
  static NodeSpectrum read(SparkSession spark, Path folder, int nodes) {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    ObjectNode json = inspect(folder, hadoop);
    double[] eigenvalues = numbers(json.path("eigenvalues"));
    double[] residuals = numbers(json.path("residuals"));
    int[] starts =
        DoubleStream.concat(Arrays.stream(numbers(json.path("blocks"))), DoubleStream.of(nodes))
            .mapToInt(i -> (int) i)
            .toArray();
    int rank = eigenvalues.length;
    int wholeRank = json.path("wholeRank").asInt(-1);
    if (rank == 0
        || residuals.length != rank
        || starts[0] != 0
        || wholeRank < 0
        || wholeRank > rank
        || json.path("size").asInt() != nodes) {
      throw damaged(new Path(folder, KIND.file()));
    }
    URI place = folder.toUri();
    List<Integer> blocks = IntStream.range(0, starts.length - 1).boxed().toList();
    NodeVectors vectors;
    if (PartitionedVectors.fitOnDriver(nodes, rank)) {
      vectors =
          new NodeVectors.Held(
              PartitionedVectors.stacked(
                  blocks.stream()
                      .map(b -> readBlock(place, starts, b, rank, hadoop).rows())
                      .toList()));
    } else {
      Broadcast<Parcel<SerializableConfiguration>> shared =
          Parcel.broadcast(spark, new SerializableConfiguration(hadoop));
      JavaRDD<PartitionedVectors.Block> stored =
          JavaSparkContext.fromSparkContext(spark.sparkContext())
              .parallelize(blocks, blocks.size())
              .map(b -> readBlock(place, starts, b, rank, shared.value().open().value()));
      vectors = PartitionedVectors.of(spark, stored, nodes, rank);
    }
    return new NodeSpectrum(eigenvalues, residuals, wholeRank, vectors);
  }

  private static PartitionedVectors.Block readBlock(
      URI folder, int[] starts, int block, int rank, Configuration hadoop) {
    Path file = file(folder, starts[block]);
    int height = starts[block + 1] - starts[block];
    double[] numbers = ArrayFile.read(file, hadoop).get(VECTORS);
    if (numbers.length != (long) height * rank) {
      throw damaged(file);
    }
    return new PartitionedVectors.Block(starts[block], Matrix.view(numbers, 0, height, rank));
  }

  private static BadInputException damaged(Path file) {
    return new BadInputException(
        "%s does not match the rest of its spectrum. Copy the folder again, or make it again.",
        Locations.show(file));
  }

  private static Path file(URI folder, int firstNode) {
    return new Path(
        new Path(folder), String.format(Locale.ROOT, "%s/nodes-%09d.parquet", VECTORS, firstNode));
  }

  private static double[] numbers(JsonNode array) {
    return IntStream.range(0, array.size()).mapToDouble(i -> array.path(i).asDouble()).toArray();
  }

  /**
   * The folder of the files of the spectrum that a path names. It stays the same while that is
   * replaced.
   */
  public static Path contents(String path, Configuration hadoop) {
    return KIND.open(Locations.resolve(path, hadoop), hadoop).contents();
  }
}
