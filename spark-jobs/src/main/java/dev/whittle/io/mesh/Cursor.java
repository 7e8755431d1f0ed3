package dev.whittle.io.mesh;

import dev.whittle.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.stream.IntStream;

/** A place in a file of words, which may go on in binary. A # starts a comment. */
final class Cursor {
  private static final int LONGEST_SHOWN = 40;

  private final byte[] bytes;
  private int at;
  private int line = 1;

  Cursor(byte[] bytes) {
    this.bytes = bytes;
    boolean marked =
        bytes.length > 2
            && bytes[0] == (byte) 0xef
            && bytes[1] == (byte) 0xbb
            && bytes[2] == (byte) 0xbf;
    at = marked ? 3 : 0;
  }

  /** Whether a zero byte comes early, as in no text. */
  boolean looksBinary() {
    return IntStream.range(0, Math.min(512, bytes.length)).anyMatch(i -> bytes[i] == 0);
  }

  String firstWord() {
    return hasWord() ? word() : "";
  }

  private boolean atLineEnd() {
    return at == bytes.length || bytes[at] == '\n' || bytes[at] == '\r';
  }

  /** Whether this line has another word. A backslash at its end joins the next line to it. */
  boolean hasWordOnLine() {
    while (!atLineEnd()) {
      if (bytes[at] == '\\'
          && at + 1 < bytes.length
          && (bytes[at + 1] == '\n' || bytes[at + 1] == '\r')) {
        skipLine();
      } else if (isSpace(bytes[at])) {
        at++;
      } else {
        return bytes[at] != '#';
      }
    }
    return false;
  }

  /** Moves to the next word on any line, if there is one. */
  boolean hasWord() {
    while (at < bytes.length && !hasWordOnLine()) {
      skipLine();
    }
    return at < bytes.length;
  }

  /** Moves past the end of the line: LF, CR or both. */
  void skipLine() {
    while (!atLineEnd()) {
      at++;
    }
    if (at < bytes.length) {
      // A header of LF lines may be followed by binary data that start with either byte.
      at += bytes[at] == '\r' && at + 1 < bytes.length && bytes[at + 1] == '\n' ? 2 : 1;
      line++;
    }
  }

  private static boolean isSpace(byte b) {
    return b >= 0 && b <= ' ';
  }

  String word() {
    if (!hasWord()) {
      throw truncated();
    }
    int start = at;
    while (at < bytes.length && !isSpace(bytes[at]) && bytes[at] != '#') {
      at++;
    }
    return new String(bytes, start, at - start, StandardCharsets.ISO_8859_1);
  }

  /** The next word, which must be on this line. */
  String wordOnLine() {
    if (!hasWordOnLine()) {
      throw new BadInputException(
          "Line %d ends too soon. Repair it, or export the mesh again.", line);
    }
    return word();
  }

  double number(String word) {
    try {
      // Scanners write these in properties that they could not measure.
      return switch (word.length() > 4 ? word : word.toLowerCase(Locale.ROOT)) {
        case "nan", "-nan" -> Double.NaN;
        case "inf" -> Double.POSITIVE_INFINITY;
        case "-inf" -> Double.NEGATIVE_INFINITY;
        default -> Double.parseDouble(word);
      };
    } catch (NumberFormatException e) {
      throw unexpected(word, "a number").because(e);
    }
  }

  int integer(String word) {
    try {
      return Integer.parseInt(word);
    } catch (NumberFormatException e) {
      throw unexpected(word, "a whole number").because(e);
    }
  }

  int count(String word) {
    int count = integer(word);
    if (count < 0) {
      throw unexpected(word, "a count");
    }
    return count;
  }

  /** Reads three numbers on this line as a vertex. */
  void vertexInto(Polygons polygons) {
    polygons.vertex(number(wordOnLine()), number(wordOnLine()), number(wordOnLine()));
  }

  BadInputException unexpected(String word, String expected) {
    String shown =
        word.substring(0, Math.min(LONGEST_SHOWN, word.length())).replaceAll("[^ -~]", "?");
    return new BadInputException(
        "Line %d has '%s' where %s belongs. Repair it, or export the mesh again.",
        line, shown, expected);
  }

  static BadInputException truncated() {
    return new BadInputException("The file ends before its mesh does. Copy or download it again.");
  }

  /** The bytes after this line. */
  ByteBuffer binary(ByteOrder order) {
    skipLine();
    return ByteBuffer.wrap(bytes, at, bytes.length - at).order(order);
  }
}
