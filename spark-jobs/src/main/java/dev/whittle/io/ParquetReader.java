package dev.whittle.io;

import dev.whittle.BadInputException;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Spark's reader of Parquet, set to take paths as they are written and to verify pages. */
public final class ParquetReader {
  private ParquetReader() {}

  /** Reads files, with a reader that may have been given a schema or options. */
  public static Dataset<Row> read(DataFrameReader reader, List<Path> files) {
    for (Path file : files) {
      if (Listing.isHidden(file.getName())) {
        throw new BadInputException(
            "Spark cannot read %s, because its name starts with '_' or '.'. Rename it.",
            Locations.show(file));
      }
      if (Locations.isLocal(file) && file.getName().contains(":")) {
        // Hadoop cannot make the name of such a file's checksums.
        reader
            .option("fs.file.impl", RawLocalFileSystem.class.getName())
            .option("fs.file.impl.disable.cache", true);
      }
    }
    try {
      reader.option("parquet.page.verify-checksum.enabled", true);
      if (files.stream().noneMatch(ParquetReader::defeatsGlobs)) {
        return reader.parquet(files.stream().map(Locations::literal).toArray(String[]::new));
      }
      // With globs off, Spark reads all its paths again for each one that looks like a glob.
      reader.option("__globPaths__", false);
      return files.stream()
          .map(file -> reader.parquet(file.toString()))
          .reduce(Dataset::union)
          .orElseThrow();
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      throw damaged(files.get(0), e);
    }
  }

  /** Whether a path would have to be escaped as a glob, and has a colon, at which globs fail. */
  private static boolean defeatsGlobs(Path file) {
    return file.toUri().getPath().contains(":") && !Locations.literal(file).equals(file.toString());
  }

  public static BadInputException damaged(Path file, Throwable cause) {
    return new BadInputException(
            "%s cannot be read as Parquet, and may be truncated or damaged: %s",
            Locations.show(file), Failures.rootMessage(cause))
        .because(cause);
  }
}
