package dev.whittle.io;

import java.io.IOException;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;

/** Opens Parquet files so that damage is found, and not read as data. */
public final class CheckedParquet {
  private CheckedParquet() {}

  /** Opens a file whose pages will be checked as they are read. */
  public static ParquetFileReader open(HadoopInputFile file) throws IOException {
    try {
      return ParquetFileReader.open(
          file,
          HadoopReadOptions.builder(file.getConfiguration())
              .usePageChecksumVerification(true)
              .build());
    } catch (OutOfMemoryError e) {
      // Parquet allocates whatever length a list in the footer declares, in one piece.
      throw new IOException("its footer declares more than fits in memory");
    }
  }
}
