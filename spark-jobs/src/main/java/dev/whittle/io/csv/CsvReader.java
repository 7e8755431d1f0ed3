package dev.whittle.io.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.FileStreams;
import dev.whittle.io.Locations;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A cursor over the rows of data in one CSV file, or in one task's share of it. */
public final class CsvReader implements AutoCloseable {
  private final Configuration hadoop;
  private final Layout layout;
  private final Path path;
  private final long end;
  private final int width;
  private final byte[] firstName;
  private final InputStream in;
  private final Tokenizer tokens;
  private boolean midLine;

  /** Reads the rows whose first byte lies in [start, end). */
  CsvReader(Configuration hadoop, Layout layout, long start, long end) {
    this.hadoop = hadoop;
    this.layout = layout;
    this.path = layout.file().path();
    this.end = end;
    this.width = layout.columns().size();
    this.firstName = layout.columns().get(0).name().getBytes(UTF_8);
    // Starting a byte early keeps a row that begins exactly at the start.
    midLine = start > layout.dataOffset();
    long offset = midLine ? start - 1 : layout.dataOffset();
    try {
      in = openAt(offset);
    } catch (IOException e) {
      throw FileStreams.unreadable(path, e);
    }
    tokens = new Tokenizer(in, layout.delimiter(), offset);
  }

  /** Opens a whole file on the driver, with the detection that {@link CsvFiles} uses. */
  public static CsvReader open(
      Configuration hadoop, Path path, CsvOptions options, Progress progress) {
    try {
      List<TextFile> tables =
          TextFile.in(
              Locations.fileSystem(path, hadoop).getFileStatus(path),
              options.sheet(),
              hadoop,
              progress);
      if (tables.size() > 1) {
        throw new BadInputException(
            "%s holds several tables, where one is needed. Unpack it.", Locations.show(path));
      }
      Layout layout = Sniffer.sniff(hadoop, tables.get(0), options, progress);
      return new CsvReader(hadoop, layout, 0, Long.MAX_VALUE);
    } catch (IOException e) {
      throw FileStreams.unreadable(path, e);
    }
  }

  /** A new cursor over every row of the same file, with no row taken for a title or a header. */
  public CsvReader raw() {
    List<Column> columns =
        IntStream.range(0, width)
            .mapToObj(
                i ->
                    new Column(
                        "_c" + i,
                        null,
                        layout.columns().get(i).decimal(),
                        layout.columns().get(i).order()))
            .toList();
    return new CsvReader(
        hadoop,
        new Layout(
            layout.file(),
            layout.encoding(),
            layout.delimiter(),
            0,
            layout.splittable(),
            false,
            layout.buoyMarks(),
            columns),
        0,
        Long.MAX_VALUE);
  }

  private InputStream openAt(long offset) throws IOException {
    InputStream stream =
        layout.splittable()
            ? layout.file().stored(hadoop)
            : Encodings.toUtf8(layout.file().open(hadoop), Charset.forName(layout.encoding()));
    try {
      if (stream instanceof FSDataInputStream seekable) {
        seekable.seek(offset);
      } else {
        stream.skipNBytes(offset);
      }
      return stream;
    } catch (IOException e) {
      stream.close();
      throw e;
    }
  }

  /** The column names: _c0, _c1 and so on where the file gives none. */
  public List<String> names() {
    return layout.names();
  }

  /** Whether the file has a header row. */
  public boolean hasHeader() {
    return layout.headed();
  }

  /** The parser for a column's text. */
  public Cells cells(int column) {
    return new Cells(layout.columns().get(column));
  }

  /** Moves to the next row, past blank rows, comments and repeats of the header. */
  public boolean next() {
    try {
      if (midLine) {
        tokens.skipLine();
        midLine = false;
      }
      while (tokens.nextOffset() < end && tokens.next()) {
        if (tokens.quotedBreakOffset() >= end - 1) {
          throw new BadInputException(
              "%s has a line break inside quotes, just where the file is divided between tasks."
                  + " Remove the break, or gzip the file so that one task reads it.",
              where());
        }
        if (isData()) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw FileStreams.unreadable(path, e);
    }
  }

  private boolean isData() {
    int filled = tokens.filled();
    if (filled == 0) {
      return false;
    }
    boolean fits = tokens.count() >= width && filled <= width;
    byte first = tokens.length(0) == 0 ? 0 : tokens.bytes()[tokens.start(0)];
    if (first == '#') {
      // An id such as #12, or Excel's #N/A, may lead a full row.
      String text = tokens.text(0);
      boolean remark = text.startsWith("# ") || (filled == 1 && text.length() == 1);
      // Joined files repeat a commented header and its units.
      boolean heading = layout.buoyMarks() && layout.delimiter() == ' ';
      if (!fits || remark || heading || (layout.delimiter() == ' ' && text.length() == 1)) {
        return false;
      }
    }
    if (!fits) {
      throw new BadInputException(
          "%s has %d field(s) where %d are expected: '%s'. Correct the row, put quotes around text"
              + " that holds the delimiter, or name the right one with --delimiter.",
          where(), tokens.count(), width, StringUtils.abbreviate(rowText(), 80));
    }
    return first != firstName[0]
        || !IntStream.range(0, width)
            .allMatch(i -> tokens.text(i).equals(layout.columns().get(i).name()));
  }

  private String rowText() {
    return IntStream.range(0, tokens.count())
        .mapToObj(tokens::text)
        .collect(Collectors.joining(String.valueOf(layout.delimiter())));
  }

  /** The trimmed text of a cell in the current row, or null if it is empty. */
  public @Nullable String get(int column) {
    if (!tokens.isAscii(column)) {
      try {
        UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(tokens.bytes(), tokens.start(column), tokens.length(column)));
      } catch (CharacterCodingException e) {
        throw new BadInputException(
                "%s, column '%s': '%s' is not UTF-8. Name the file's encoding, as in --encoding"
                    + " windows-1252.",
                where(), names().get(column), StringUtils.abbreviate(tokens.text(column), 60))
            .because(e);
      }
    }
    String text = tokens.text(column);
    return text.isEmpty() || (layout.buoyMarks() && text.equals(Conventions.BUOY_MARK))
        ? null
        : Guards.removed(text);
  }

  /** As {@link #get}, but without a copy, and so valid only until the next row. */
  @Nullable UTF8String view(int column) {
    int length = tokens.length(column);
    if (length == 0) {
      return null;
    }
    byte first = tokens.bytes()[tokens.start(column)];
    return first == '\'' || (first == 'M' && layout.buoyMarks()) || !tokens.isAscii(column)
        ? UTF8String.fromString(get(column))
        : UTF8String.fromBytes(tokens.bytes(), tokens.start(column), length);
  }

  /** The file and line of the current row. It reads the file again, so keep it for errors. */
  public String where() {
    long line = 1;
    try (InputStream again = openAt(0)) {
      byte[] block = new byte[1 << 16];
      byte previous = 0;
      for (long left = tokens.rowOffset(); left > 0; left -= block.length) {
        int length = again.readNBytes(block, 0, (int) Math.min(left, block.length));
        for (int i = 0; i < length; i++) {
          line += block[i] == '\r' || (block[i] == '\n' && previous != '\r') ? 1 : 0;
          previous = block[i];
        }
      }
    } catch (IOException e) {
      throw FileStreams.unreadable(path, e);
    }
    return layout.file().name() + ", line " + line;
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw FileStreams.unreadable(path, e);
    }
  }
}
