package dev.whittle.io;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/** Opens Parquet files so that damage is found, and not read as data. */
public final class CheckedParquet {
  private CheckedParquet() {}

  /** Opens a file whose pages will be checked as they are read. */
  public static ParquetFileReader open(FileStatus file, Configuration hadoop) throws IOException {
    try {
      return ParquetFileReader.open(
          new PlainFile(Locations.fileSystem(file.getPath(), hadoop), file),
          HadoopReadOptions.builder(hadoop).usePageChecksumVerification(true).build());
    } catch (OutOfMemoryError e) {
      // Parquet allocates whatever length a list in the footer declares, in one piece.
      throw new IOException("its footer declares more than fits in memory");
    }
  }

  /** Parquet's own would look for a local file's checksums, and fail at a colon in its name. */
  private record PlainFile(FileSystem files, FileStatus file) implements InputFile {
    @Override
    public long getLength() {
      return file.getLen();
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
      return HadoopStreams.wrap(files.open(file.getPath()));
    }

    @Override
    public String toString() {
      return file.getPath().getName();
    }
  }
}
