package dev.whittle.io.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Cuts UTF-8 bytes into rows of trimmed fields, in place. Quoting is that of RFC 4180; a field
 * whose quotes do not pair up is taken literally. Rows end with LF, CR or both.
 *
 * <p>It works on bytes, unlike the usual libraries, because tasks need exact file offsets and Spark
 * wants UTF-8.
 */
final class Tokenizer {
  static final int MAX_ROW_BYTES = 1 << 24;
  private static final int MAX_FIELDS = 1 << 18;

  private final InputStream in;
  private final byte delimiter;
  private byte[] buffer = new byte[1 << 16];
  private long bufferOffset;
  private int limit;
  private boolean exhausted;
  private int rowStart;
  private int next;

  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private int count;
  private int lastQuotedBreak;
  private boolean escapes;

  /** Reads a stream that begins at {@code offset} in its file. */
  Tokenizer(InputStream in, char delimiter, long offset) {
    this.in = in;
    this.delimiter = (byte) delimiter;
    this.bufferOffset = offset;
  }

  /** Moves to the next row, blank ones included. */
  boolean next() throws IOException {
    return advance(true);
  }

  /** Moves past the next line end, whatever quotes come before it. */
  void skipLine() throws IOException {
    advance(false);
  }

  private boolean advance(boolean quotes) throws IOException {
    rowStart = next;
    while (true) {
      if (rowStart == limit && exhausted) {
        return false;
      }
      int end = scan(quotes);
      // One byte past the line end must be in view, to tell CR from CR LF.
      if (end + 1 < limit || exhausted) {
        boolean pair = end + 1 < limit && buffer[end] == '\r' && buffer[end + 1] == '\n';
        next = Math.min(limit, end + (pair ? 2 : 1));
        if (escapes) {
          unescape();
        }
        return true;
      }
      refill();
    }
  }

  /** Finds the fields of the row, and returns the index of its line end, or the limit. */
  private int scan(boolean quotes) throws IOException {
    byte[] bytes = buffer;
    int at = rowStart;
    while (at + 2 < limit && bytes[at] == -17 && bytes[at + 1] == -69 && bytes[at + 2] == -65) {
      at += 3; // A byte-order mark; joined files have one for each part.
    }
    boolean quoting = quotes && !(at + 1 < limit && bytes[at] == '#' && bytes[at + 1] == ' ');
    byte other = delimiter == ' ' ? (byte) '\t' : delimiter;
    count = 0;
    lastQuotedBreak = -1;
    escapes = false;
    while (true) {
      at = skipPadding(at);
      int end = quoting && at < limit && bytes[at] == '"' ? scanQuoted(at) : -1;
      if (end < 0) {
        for (end = at; end < limit; end++) {
          byte b = bytes[end];
          if (b == delimiter || b == other || b == '\n' || b == '\r') {
            break;
          }
        }
        add(at, end);
      }
      if (endsLine(end)) {
        return end;
      }
      at = delimiter == ' ' ? end : end + 1;
    }
  }

  /** Adds a quoted field and returns where it stops, or returns -1 if it is not one. */
  private int scanQuoted(int open) throws IOException {
    int lineBreak = lastQuotedBreak;
    boolean escaped = false;
    for (int at = open + 1; at < limit; at++) {
      byte b = buffer[at];
      if (b == '\n' || b == '\r') {
        lineBreak = at;
      } else if (b == '"' && at + 1 < limit && buffer[at + 1] == '"' && !closesEscape(at)) {
        escaped = true;
        at++;
      } else if (b == '"') {
        int end = skipPadding(at + 1);
        if (endsLine(end) || buffer[end] == delimiter || (delimiter == ' ' && end > at + 1)) {
          add(open + 1, at);
          // A complemented start marks a field for unescape().
          starts[count - 1] ^= escaped ? -1 : 0;
          escapes |= escaped;
          lastQuotedBreak = lineBreak;
          return end;
        } else if (buffer[at - 1] != '\\') {
          return -1;
        }
      }
    }
    return exhausted ? -1 : limit;
  }

  /** Spark's writer escapes with a backslash, so that its fields can end in {@code \""}. */
  private boolean closesEscape(int at) {
    return buffer[at - 1] == '\\' && (endsLine(at + 2) || buffer[at + 2] == delimiter);
  }

  private boolean endsLine(int at) {
    return at >= limit || buffer[at] == '\n' || buffer[at] == '\r';
  }

  private int skipPadding(int from) {
    int at = from;
    while (at < limit && (buffer[at] == ' ' || (buffer[at] == '\t' && delimiter != '\t'))) {
      at++;
    }
    return at;
  }

  private void add(int from, int to) throws IOException {
    if (count == starts.length) {
      if (count == MAX_FIELDS) {
        throw new IOException("a row has over " + MAX_FIELDS + " fields");
      }
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
    }
    int start = from;
    int end = to;
    while (start < end && (buffer[start] & 0xff) <= ' ') {
      start++;
    }
    while (start < end && (buffer[end - 1] & 0xff) <= ' ') {
      end--;
    }
    starts[count] = start;
    ends[count++] = end;
  }

  private void unescape() {
    for (int field = 0; field < count; field++) {
      if (starts[field] < 0) {
        starts[field] = ~starts[field];
        int to = starts[field];
        for (int from = to; from < ends[field]; from++) {
          byte b = buffer[from];
          buffer[to++] = b;
          from += b == '"' && buffer[from + 1] == '"' ? 1 : 0;
        }
        ends[field] = to;
      }
    }
  }

  private void refill() throws IOException {
    int kept = limit - rowStart;
    if (kept >= MAX_ROW_BYTES) {
      throw new IOException("a row is longer than 16 MiB; a quote may be left open");
    }
    byte[] target = kept > buffer.length / 2 ? new byte[2 * buffer.length] : buffer;
    System.arraycopy(buffer, rowStart, target, 0, kept);
    buffer = target;
    bufferOffset += rowStart;
    rowStart = 0;
    limit = kept + in.readNBytes(buffer, kept, buffer.length - kept);
    exhausted = limit < buffer.length;
  }

  int count() {
    return count;
  }

  /** The number of fields up to the last one that is not empty. */
  int filled() {
    int filled = count;
    while (filled > 0 && length(filled - 1) == 0) {
      filled--;
    }
    return filled;
  }

  /** Holds the fields until the next row is read. */
  byte[] bytes() {
    return buffer;
  }

  int start(int field) {
    return starts[field];
  }

  int length(int field) {
    return ends[field] - starts[field];
  }

  boolean isAscii(int field) {
    int bits = 0;
    for (int at = starts[field]; at < ends[field]; at++) {
      bits |= buffer[at];
    }
    return bits >= 0;
  }

  String text(int field) {
    return Numbers.trim(new String(buffer, starts[field], length(field), UTF_8));
  }

  long rowOffset() {
    return bufferOffset + rowStart;
  }

  long nextOffset() {
    return bufferOffset + next;
  }

  /** The offset of the row's last line break between quotes, or -1. */
  long quotedBreakOffset() {
    return lastQuotedBreak < 0 ? -1 : bufferOffset + lastQuotedBreak;
  }
}
