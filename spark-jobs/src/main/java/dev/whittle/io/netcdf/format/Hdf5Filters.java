package dev.whittle.io.netcdf.format;

import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.filter.FilterManager;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;

/** Undoes the filters of a chunk. Decompression stops at the size that the chunk should have. */
final class Hdf5Filters {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int FLETCHER32 = 3;
  private static final int SZIP = 4;
  private static final int BZIP2 = 307;
  private static final int LZF = 32000;
  private static final int LZ4 = 32004;
  private static final int BITSHUFFLE = 32008;
  private static final int ZSTANDARD = 32015;
  private static final int CHECKSUM_BYTES = 4;

  private Hdf5Filters() {}

  static byte[] decode(FileBytes file, DatasetBase dataset, Chunk chunk, byte[] stored, int size) {
    List<FilterInfo> filters =
        dataset.getHeader().getMessagesOfType(FilterPipelineMessage.class).stream()
            .flatMap(message -> message.getFilters().stream())
            .toList();
    // One byte too many, so that a sound stream is read to its end, where its checksum is.
    int limit = size + CHECKSUM_BYTES + 1;
    byte[] bytes = stored;
    try {
      for (int i = filters.size() - 1; i >= 0; i--) {
        if (chunk.getFilterMask().get(i)) {
          continue;
        }
        FilterInfo filter = filters.get(i);
        InputStream in = new ByteArrayInputStream(bytes);
        bytes =
            switch (filter.getId()) {
              case DEFLATE -> drain(new InflaterInputStream(in), limit);
              case BZIP2 -> drain(new BZip2CompressorInputStream(in), limit);
              case ZSTANDARD -> drain(new ZstdCompressorInputStream(in), limit);
              case FLETCHER32 -> verified(bytes);
              case SHUFFLE, LZF, LZ4, BITSHUFFLE ->
                  FilterManager.getPipeline(List.of(filter)).decode(bytes);
              default ->
                  throw Hdf5Reader.unsupported(
                      file,
                      "variable "
                          + dataset.getName()
                          + " needs filter "
                          + filter.getId()
                          + ", "
                          + (filter.getId() == SZIP ? "szip" : filter.getName()));
            };
      }
    } catch (IOException e) {
      throw file.damaged(
              "a chunk of variable "
                  + dataset.getName()
                  + " cannot be decoded ("
                  + e.getMessage()
                  + ")")
          .because(e);
    }
    if (bytes.length != size) {
      throw file.damaged(
          "a chunk of variable "
              + dataset.getName()
              + " does not have its declared "
              + size
              + " bytes");
    }
    return bytes;
  }

  private static byte[] drain(InputStream in, int limit) throws IOException {
    try (in) {
      return in.readNBytes(limit);
    }
  }

  /** Fletcher's two sums of big-endian 16-bit words, modulo 65535, follow the data. */
  private static byte[] verified(byte[] bytes) throws IOException {
    int length = bytes.length - CHECKSUM_BYTES;
    long first = 0;
    long second = 0;
    for (int i = 0; i < length; i += 2) {
      first += (bytes[i] & 0xFF) << 8 | (i + 1 < length ? bytes[i + 1] & 0xFF : 0);
      second = (second + first) % 65535;
    }
    int stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
    if ((stored & 0xFFFF) % 65535 != first % 65535 || (stored >>> 16) % 65535 != second) {
      throw new IOException("wrong checksum");
    }
    return Arrays.copyOf(bytes, length);
  }
}
