package dev.whittle.io.stored;

import dev.whittle.BadInputException;
import dev.whittle.io.CheckedParquet;
import dev.whittle.io.Failures;
import dev.whittle.io.Locations;
import dev.whittle.space.NamedArrays;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/**
 * {@link NamedArrays} as one Parquet file, written and read without a Spark job. A row holds a
 * piece of an array as little-endian doubles. Pages carry checksums, and reading verifies them.
 */
public final class ArrayFile {
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
          message arrays {
            required binary name (STRING);
            required int32 length;
            required int32 offset;
            required binary values;
          }\
          """);

  private static final int PIECE = 1 << 15;

  private ArrayFile() {}

  public static void write(NamedArrays arrays, Path path, Configuration hadoop) throws IOException {
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new PlainFile(Locations.fileSystem(path, hadoop), path))
            .withConf(new Configuration(hadoop))
            .withType(SCHEMA)
            .withDictionaryEncoding(false)
            .withRowGroupSize(1L << 25)
            .withMinRowCountForPageSizeCheck(1)
            .withMaxRowCountForPageSizeCheck(4)
            .withPageWriteChecksumEnabled(true)
            .build()) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * PIECE).order(ByteOrder.LITTLE_ENDIAN);
      for (String name : arrays.names()) {
        double[] values = arrays.get(name);
        for (int offset = 0; offset == 0 || offset < values.length; offset += PIECE) {
          int count = Math.min(PIECE, values.length - offset);
          bytes.asDoubleBuffer().put(values, offset, count);
          writer.write(
              new SimpleGroup(SCHEMA)
                  .append("name", name)
                  .append("length", values.length)
                  .append("offset", offset)
                  .append(
                      "values",
                      Binary.fromReusedByteArray(
                          bytes.array(), bytes.arrayOffset(), Double.BYTES * count)));
        }
      }
    }
  }

  /**
   * Writes a file from a task, of which several attempts may run at once. It appears under its name
   * only when it is whole, and no attempt ever removes it.
   */
  public static void writeFromTask(NamedArrays arrays, Path file, Configuration hadoop) {
    Path attempt = new Path(file.getParent(), "_" + UUID.randomUUID());
    try {
      FileSystem files = Locations.fileSystem(file, hadoop);
      try {
        write(arrays, attempt, hadoop);
        Renames.move(files, attempt, file);
      } catch (IOException | FSError e) {
        files.delete(attempt, false);
        // Another attempt may have finished first.
        if (!files.exists(file)) {
          throw e;
        }
      }
    } catch (IOException | FSError e) {
      throw new BadInputException(
              "Cannot write %s: %s. Check the free space.",
              Locations.show(file), Failures.rootMessage(e))
          .because(e);
    }
  }

  /** Reads a file, or says that it is damaged. */
  public static NamedArrays read(Path path, Configuration hadoop) {
    try {
      FileStatus file = Locations.fileSystem(path, hadoop).getFileStatus(path);
      try (ParquetFileReader reader = CheckedParquet.open(file, hadoop)) {
        return read(reader, file.getLen());
      }
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
              "%s is missing or damaged (%s). Copy it again, or make it again.",
              Locations.show(path), Failures.rootMessage(e))
          .because(e);
    }
  }

  private static NamedArrays read(ParquetFileReader reader, long fileBytes) throws IOException {
    // The file is not compressed, so nothing in it can be larger than it is.
    if (reader.getRowGroups().stream().anyMatch(group -> group.getCompressedSize() > fileBytes)) {
      throw new IOException("it declares more bytes than it has");
    }
    NamedArrays arrays = new NamedArrays();
    long unfilled = 0;
    for (PageReadStore pages; (pages = reader.readNextRowGroup()) != null; ) {
      RecordReader<Group> rows =
          new ColumnIOFactory()
              .getColumnIO(SCHEMA)
              .getRecordReader(pages, new GroupRecordConverter(SCHEMA));
      for (long i = 0; i < pages.getRowCount(); i++) {
        Group row = rows.read();
        String name = row.getString("name", 0);
        int length = row.getInteger("length", 0);
        if (!arrays.has(name)) {
          if (unfilled != 0 || length > fileBytes / Double.BYTES) {
            throw new IOException("it declares more numbers than it has");
          }
          arrays.put(name, new double[length]);
          unfilled = length;
        }
        ByteBuffer bytes =
            row.getBinary("values", 0).toByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN);
        int count = bytes.remaining() / Double.BYTES;
        bytes.asDoubleBuffer().get(arrays.get(name), row.getInteger("offset", 0), count);
        unfilled -= count;
      }
    }
    if (unfilled != 0) {
      throw new IOException("an array is incomplete");
    }
    return arrays;
  }

  /**
   * Parquet's own would add a checksum file on a local disk, which two attempts could leave
   * unmatched.
   */
  private record PlainFile(FileSystem files, Path path) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) throws IOException {
      return HadoopStreams.wrap(files.create(path, false));
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) throws IOException {
      return HadoopStreams.wrap(files.create(path, true));
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
