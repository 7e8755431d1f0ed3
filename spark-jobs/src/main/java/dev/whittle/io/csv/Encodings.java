package dev.whittle.io.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.Map;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a text file, and turns any encoding into UTF-8. */
final class Encodings {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** Signatures, one character a byte, of files that get taken for CSV. */
  private static final Map<String, String> NOT_TEXT =
      Map.of(
          "PK\3\4", "a zip archive within another",
          "\320\317\21\340", "an old or locked Excel workbook",
          "PAR1\25", "a Parquet file",
          "\211HDF", "an HDF5 or NetCDF-4 file",
          "CDF\1", "a NetCDF file",
          "CDF\2", "a NetCDF file",
          "<!DOCTYPE", "a web page",
          "<html", "a web page",
          "<?xml", "an XML file");

  private Encodings() {}

  /** A byte-order mark wins, then the user's word, then the look of the bytes. */
  static Charset detect(String file, byte[] head, @Nullable Charset given, Progress progress) {
    String start = new String(head, 0, Math.min(head.length, 512), ISO_8859_1);
    NOT_TEXT.forEach(
        (signature, kind) -> {
          if (start.startsWith(signature)) {
            throw new BadInputException("%s is %s, not CSV. Save it as CSV.", file, kind);
          }
        });
    Charset marked = marked(start);
    if (marked != null) {
      return marked;
    }
    if (given != null) {
      return given;
    }
    // Fixed-width exports pad a few cells with zeros; binary files have other control bytes too.
    long zeros = start.chars().filter(c -> c == 0).count();
    if (zeros > 0 && (5 * zeros > start.length() || start.chars().anyMatch(c -> c > 0 && c < 9))) {
      return wide(file, start);
    }
    // A stray byte among good UTF-8 is left to the cell that holds it, if that is ever read.
    String text = new String(head, UTF_8);
    long bad = text.chars().limit(Math.max(0, text.length() - 1)).filter(c -> c == 0xfffd).count();
    if (2 * bad <= text.chars().filter(c -> c > 0x7f).count()) {
      return UTF_8;
    }
    progress.warn(
        "%s is not UTF-8, so it is read as windows-1252. If names look wrong, use --encoding.",
        file);
    return WESTERN;
  }

  private static @Nullable Charset marked(String start) {
    if (start.startsWith("\357\273\277")) {
      return UTF_8;
    } else if (start.startsWith("\377\376\0\0")) {
      return Charset.forName("UTF-32LE");
    } else if (start.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32BE");
    } else if (start.startsWith("\377\376")) {
      return UTF_16LE;
    }
    return start.startsWith("\376\377") ? UTF_16BE : null;
  }

  /** Unmarked UTF-16 has a zero in every other byte of digits and delimiters. */
  private static Charset wide(String file, String start) {
    int[] zeros = new int[2];
    for (int i = 0; i < start.length(); i++) {
      zeros[i & 1] += start.charAt(i) == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) * 5 < start.length()) {
      throw new BadInputException(
          "%s is not a text file. Save it as CSV, or name its --encoding.", file);
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }

  @SuppressWarnings("deprecation") // The builder is newer than some clusters' Commons IO.
  static InputStream toUtf8(InputStream in, Charset encoding) {
    if (encoding.equals(UTF_8)) {
      return in;
    }
    // The guess must not fail on the five bytes that windows-1252 leaves undefined.
    InputStreamReader reader =
        encoding.equals(WESTERN)
            ? new InputStreamReader(in, encoding)
            : new InputStreamReader(in, encoding.newDecoder());
    return new ReaderInputStream(reader, UTF_8, 1 << 14);
  }
}
