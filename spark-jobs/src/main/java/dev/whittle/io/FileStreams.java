package dev.whittle.io;

import dev.whittle.BadInputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The content of a file on any Hadoop file system, unpacked if its first bytes say so. */
public final class FileStreams {
  private static final int BUFFER = 1 << 16;

  private FileStreams() {}

  /** Opens a plain, gzip or bzip2 file, whatever its name. */
  public static InputStream open(Configuration hadoop, Path path) throws IOException {
    InputStream in = new BufferedInputStream(Locations.fileSystem(path, hadoop).open(path), BUFFER);
    try {
      in.mark(10);
      byte[] magic = in.readNBytes(10);
      in.reset();
      if (magic.length > 1 && magic[0] == 0x1f && magic[1] == (byte) 0x8b) {
        return new GZIPInputStream(in, BUFFER);
      }
      boolean bzip2 =
          BZip2CompressorInputStream.matches(magic, magic.length)
              && magic.length == 10
              && magic[4] == 0x31;
      return bzip2 ? new BZip2CompressorInputStream(in, true) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Whether a stream from {@link #open} gives the file's own bytes. */
  public static boolean isPlain(InputStream in) {
    return in instanceof BufferedInputStream;
  }

  /** The message for a failure to read. */
  public static BadInputException unreadable(Path path, IOException cause) {
    String problem;
    if (cause instanceof FileNotFoundException) {
      problem = "cannot be opened (" + cause.getMessage() + "). Check the path";
    } else if (cause instanceof CharacterCodingException) {
      problem = "has bytes that are not text in its encoding. Name the right one with --encoding";
    } else if (cause instanceof EOFException || cause instanceof ZipException) {
      problem = "is truncated or corrupt. Copy or download it again";
    } else {
      problem = "cannot be read (" + cause.getMessage() + "). Check that it is whole and readable";
    }
    return new BadInputException("%s %s.", Locations.show(path), problem).because(cause);
  }
}
