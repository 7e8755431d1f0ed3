package dev.whittle.solver.local;

import dev.whittle.distributed.Parcel;
import dev.whittle.inference.field.FieldPart;
import dev.whittle.inference.field.FieldPosterior;
import dev.whittle.space.NamedArrays;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The tiles of a fitted field, one in each partition.
 *
 * @param owners the tile of each coarse node
 * @param files where they are stored, if they were read from a model
 */
record FieldTiles(int[] owners, JavaRDD<Parcel<FieldPart>> parts, @Nullable ModelParts files) {
  private static final String FOLDER = "tiles";
  private static final String OWNERS = "field.owners";

  int count() {
    return parts.getNumPartitions();
  }

  void store(NamedArrays arrays, ModelParts into) {
    arrays.putInts(OWNERS, owners);
    into.write(FOLDER, parts, FieldPart::store);
  }

  /** The tiles that {@link #store} wrote, if it did. None is read yet. */
  static Optional<FieldTiles> restore(NamedArrays arrays, Supplier<ModelParts> parts) {
    if (!arrays.has(OWNERS)) {
      return Optional.empty();
    }
    ModelParts files = parts.get();
    int[] owners = arrays.ints(OWNERS);
    return Optional.of(
        new FieldTiles(
            owners,
            files.readAll(
                FOLDER, Arrays.stream(owners).max().orElseThrow() + 1, FieldPart::restore),
            files));
  }

  /**
   * The tiles as any process can get them: from their files, or else as broadcasts, which pass
   * through the driver one at a time.
   */
  FieldPosterior.Tiles served(SparkSession spark) {
    if (files != null) {
      return new FieldPosterior.Tiles(owners, new FromFiles(files));
    }
    List<Broadcast<Parcel<FieldPart>>> shared =
        IntStream.range(0, count())
            .mapToObj(
                tile ->
                    Parcel.broadcast(
                        spark, parts.collectPartitions(new int[] {tile})[0].get(0).open()))
            .toList();
    return new FieldPosterior.Tiles(owners, tile -> shared.get(tile).value().open());
  }

  /**
   * Reads tiles, and keeps them while memory allows. Targets come sorted by tile, so each is read
   * about once.
   */
  private static final class FromFiles implements FieldPosterior.TileSource {
    private static final long serialVersionUID = 1L;

    private final ModelParts files;
    private transient @Nullable Map<Integer, SoftReference<FieldPart>> read;

    FromFiles(ModelParts files) {
      this.files = files;
    }

    private synchronized Map<Integer, SoftReference<FieldPart>> read() {
      if (read == null) {
        read = new ConcurrentHashMap<>();
      }
      return read;
    }

    @Override
    public FieldPart tile(int index) {
      FieldPart part = Optional.ofNullable(read().get(index)).map(SoftReference::get).orElse(null);
      if (part == null) {
        part = files.read(FOLDER, index, FieldPart::restore).orElseThrow();
        read().put(index, new SoftReference<>(part));
      }
      return part;
    }
  }
}
