package dev.whittle.io.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.FileStreams;
import dev.whittle.io.csv.Head.Line;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Works out a file's layout from a sample at its start. */
final class Sniffer {
  static final int SAMPLE_BYTES = 1 << 18;

  /** Enough rows to get past any title, under each delimiter that is tried. */
  private static final int TRIAL_ROWS = 2 * Head.MAX_TITLE_ROWS;

  private static final Pattern DECLARATION =
      Pattern.compile("(?i)\ufeff?\"?sep=([\\t -~])\"?[,;\\t]*(?:\r\n|\r|\n)");

  /** What a column mm is called where it follows a month MM and an hour hh. */
  static final String MINUTE = "minute";

  private Sniffer() {}

  static Layout sniff(Configuration hadoop, TextFile file, CsvOptions given, Progress progress) {
    String name = file.name();
    // A sheet's text is of our own making.
    CsvOptions options =
        file.sheet() == null ? given : new CsvOptions(UTF_8, ',', '.', given.dateOrder(), null);
    try (InputStream in = file.open(hadoop)) {
      byte[] raw = in.readNBytes(SAMPLE_BYTES);
      Charset encoding = Encodings.detect(name, raw, options.encoding(), progress);
      // Replacement characters would shift the offsets, so UTF-8 keeps the file's own bytes.
      byte[] bytes = encoding.equals(UTF_8) ? raw : new String(raw, encoding).getBytes(UTF_8);
      Head head = head(raw.length < SAMPLE_BYTES ? bytes : wholeLines(name, bytes), options);
      return layout(file, encoding, FileStreams.isPlain(in), head, options, progress);
    } catch (IOException e) {
      throw FileStreams.unreadable(file.path(), e);
    }
  }

  private static byte[] wholeLines(String file, byte[] sample) {
    int length = sample.length;
    while (length > 0 && sample[length - 1] != '\n' && sample[length - 1] != '\r') {
      length--;
    }
    if (length == 0) {
      throw new BadInputException(
          "%s has no line end in its first 256 KiB. Check that it is CSV.", file);
    }
    return Arrays.copyOf(sample, length);
  }

  private static Head head(byte[] bytes, CsvOptions options) throws IOException {
    String text = new String(bytes, UTF_8);
    Matcher declared = DECLARATION.matcher(text);
    int from = 0;
    Character delimiter = options.delimiter();
    if (declared.lookingAt()) {
      from = declared.group().getBytes(UTF_8).length;
      delimiter = delimiter != null ? delimiter : declared.group(1).charAt(0);
    }
    if (delimiter == null) {
      delimiter = ',';
      double best = 0;
      Line bestHeader = null;
      // Ties go to the earlier one: text holds commas more often than tabs or semicolons.
      for (char candidate : "\t;|, ".toCharArray()) {
        if (text.indexOf(candidate) < 0) {
          continue;
        }
        Head trial = new Head(bytes, from, candidate, TRIAL_ROWS);
        double score = trial.score();
        Line header = trial.header();
        // Spaces in the cells of a table that fits, as in a list, must not turn its header into a
        // title.
        boolean inCells =
            candidate == ' '
                && best >= 1.25
                && bestHeader != null
                && (header == null || header.start() > bestHeader.start());
        if (!inCells && score > (candidate == ' ' ? Math.max(best + 0.25, 1.2) : best)) {
          bestHeader = header;
          best = score;
          delimiter = candidate;
        }
      }
    }
    return new Head(bytes, from, delimiter, Integer.MAX_VALUE);
  }

  private static Layout layout(
      TextFile file,
      Charset encoding,
      boolean plain,
      Head head,
      CsvOptions options,
      Progress progress) {
    String name = file.name();
    if (head.columns() == 0) {
      throw new BadInputException("%s is empty. It needs a header and rows of data.", name);
    }
    Line header = head.header();
    Line units = head.units();
    long start = header != null ? header.start() : firstDataRow(head).start();
    long dataOffset = units != null ? units.end() : header != null ? header.end() : start;
    List<Line> titles = head.rowsFrom(0).stream().filter(row -> row.start() < start).toList();
    if (!titles.isEmpty()) {
      progress.info(
          "%s: skipped %d title row(s), starting with '%s'.",
          name, titles.size(), StringUtils.abbreviate(titles.get(0).cells().get(0), 40));
    }
    if (units != null) {
      progress.info("%s: the row %s gives the units.", name, units.cells());
    }
    if (header == null) {
      progress.warn("%s has no header row, so its columns are called _c0, _c1 and so on.", name);
    }
    List<Line> rows = head.rowsFrom(dataOffset);
    Conventions conventions = new Conventions(name, head.delimiter, head.columns(), rows, options);
    List<Column> columns = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (int i = 0; i < head.columns(); i++) {
      String given = cell(header, i);
      String base =
          given == null ? "_c" + i : Guards.removed(given).replaceAll("\\s*[\r\n]\\s*", " ");
      if (base.equals("mm") && taken.containsAll(List.of("mm", "hh"))) {
        base = MINUTE;
      }
      String column = base;
      for (int copy = 2; !taken.add(column.toLowerCase(Locale.ROOT)); copy++) {
        column = base + "_" + copy;
      }
      if (!column.equals(base)) {
        progress.warn("%s repeats the column '%s'; the later one is '%s'.", name, base, column);
      }
      columns.add(
          new Column(
              column,
              cell(units, i),
              conventions.decimal(i, column, progress),
              conventions.dateOrder(i)));
    }
    return new Layout(
        file,
        encoding.name(),
        head.delimiter,
        dataOffset,
        plain && encoding.equals(UTF_8) && rows.stream().noneMatch(Line::broken),
        header != null,
        conventions.hasBuoyMarks() || (units != null && units.isCommented()),
        columns);
  }

  private static Line firstDataRow(Head head) {
    List<Line> rows = head.rowsFrom(0);
    return rows.stream().filter(row -> row.values() > 0).findFirst().orElse(rows.get(0));
  }

  private static @Nullable String cell(@Nullable Line line, int index) {
    return line == null || index >= line.filled() || line.cells().get(index).isEmpty()
        ? null
        : line.cells().get(index);
  }
}
