package dev.whittle.io.netcdf.format;

import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkedDatasetV3;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.storage.HdfBackingStorage;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads boxes of a chunked dataset. jhdf supplies the index only: its own slices give zeros for
 * chunks that were never written, ignore checksums, and decode a chunk anew for every slice.
 */
final class Hdf5Chunks implements Storage {
  private static final long CACHE_BYTES = Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 32);
  private static final int BTREE_INDEX = 5;

  private final FileBytes file;
  private final HdfBackingStorage hdf;
  private final DatasetBase dataset;
  private final long[] shape;
  private final byte[] fill;
  private final Map<Chunk, byte[]> recent = new LinkedHashMap<>(16, 0.75f, true);
  private @Nullable Map<List<Long>, Chunk> index;

  Hdf5Chunks(
      FileBytes file, HdfBackingStorage hdf, DatasetBase dataset, long[] shape, byte[] fill) {
    if (Arrays.stream(shape).anyMatch(length -> length <= 0)) {
      throw file.damaged(
          "variable " + dataset.getName() + " declares chunks of shape " + Arrays.toString(shape));
    }
    this.file = file;
    this.hdf = hdf;
    this.dataset = dataset;
    this.shape = shape;
    this.fill = fill;
  }

  @Override
  public void read(Box box, byte[] into) {
    if (index == null) {
      index = Hdf5Reader.guarded(file, this::readIndex);
    }
    Storage.constant(fill).read(box, into);
    Box written = box.intersect(Box.whole(dataset.getDimensionsAsLong()));
    if (written.cells() == 0) {
      return;
    }
    Box grid = Box.whole(new long[shape.length]);
    for (int d = 0; d < shape.length; d++) {
      grid.start()[d] = written.start()[d] / shape[d];
      grid.count()[d] =
          (written.start()[d] + written.count()[d] - 1) / shape[d] + 1 - grid.start()[d];
    }
    for (long i = 0, chunks = grid.cells(); i < chunks; i++) {
      long[] start = grid.cell(i);
      Arrays.setAll(start, d -> start[d] * shape[d]);
      Chunk chunk = index.get(key(start));
      if (chunk != null) {
        Box covered = new Box(start, shape);
        Storage.copy(covered.intersect(written), fill.length, covered, decoded(chunk), box, into);
      }
    }
  }

  private byte[] decoded(Chunk chunk) {
    byte[] bytes = recent.get(chunk);
    if (bytes == null) {
      double size = (double) Box.whole(shape).cells() * fill.length;
      file.requireMemory(size, dataset.getName());
      // An entry costs about 100 bytes beyond its values.
      while (!recent.isEmpty() && (recent.size() + 1) * (size + 100) > CACHE_BYTES) {
        recent.remove(recent.keySet().iterator().next());
      }
      byte[] stored =
          file.read(
              hdf.getUserBlockSize() + chunk.getAddress(), chunk.getSize(), dataset.getName());
      bytes =
          Hdf5Reader.guarded(
              file, () -> Hdf5Filters.decode(file, dataset, chunk, stored, (int) size));
      recent.put(chunk, bytes);
    }
    return bytes;
  }

  private Map<List<Long>, Chunk> readIndex() {
    Map<List<Long>, Chunk> byStart = new HashMap<>();
    for (Chunk chunk : chunks()) {
      long[] start = chunk.getChunkOffset();
      if (IntStream.range(0, shape.length).anyMatch(d -> start[d] % shape[d] != 0)) {
        throw file.damaged("a chunk of variable " + dataset.getName() + " is out of place");
      }
      if (chunk.getAddress() != io.jhdf.Constants.UNDEFINED_ADDRESS) {
        byStart.put(key(start), chunk);
      }
    }
    return byStart;
  }

  /** jhdf shows its index to subclasses only. */
  private Collection<Chunk> chunks() {
    long address = dataset.getAddress();
    if (dataset instanceof ChunkedDatasetV3) {
      return new ChunkedDatasetV3(
          hdf, address, dataset.getName(), dataset.getParent(), dataset.getHeader()) {
        Collection<Chunk> all() {
          return getChunkLookup().values();
        }
      }.all();
    }
    // Array indexes number the chunks within the largest shape, but jhdf uses the present one.
    long[] present = dataset.getDimensionsAsLong();
    if (dataset.getHeader().getMessageOfType(ChunkedDataLayoutMessageV4.class).getIndexingType()
            != BTREE_INDEX
        && !Arrays.equals(present, 1, shape.length, dataset.getMaxSize(), 1, shape.length)) {
      throw Hdf5Reader.unsupported(
          file,
          "variable "
              + dataset.getName()
              + " has an array index of chunks and can grow along an inner dimension");
    }
    return new ChunkedDatasetV4(
        hdf, address, dataset.getName(), dataset.getParent(), dataset.getHeader()) {
      Collection<Chunk> all() {
        return getChunkLookup().values();
      }
    }.all();
  }

  private static List<Long> key(long[] start) {
    return Arrays.stream(start).boxed().toList();
  }
}
