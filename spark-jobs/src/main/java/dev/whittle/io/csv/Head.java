package dev.whittle.io.csv;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The first rows of a file under one delimiter, and the part that each of them plays. */
final class Head {
  static final int MAX_TITLE_ROWS = 100;

  private static final Pattern USUAL_NAME =
      Pattern.compile(
          "(?i)(lon|long|lng|longitude|lat|latitude)([ _(\\[].{0,20})?"
              + "|time|date|value|node|source|target|weight|length|id");
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)UTC|deg(rees?)?([_"
              + " ]?([CFKNE]|east|north|true|celsius))?|.?°.?|[(\\[].*[)\\]]|[-%CFKms]|[ckm]m|kelvin|celsius|psu|dbar|hPa|mph|km/h|m/s|m"
              + " s-1|met(er|re)s|\\w+ since \\d.*");

  /** One row that is not blank; {@code filled} leaves out its trailing empty cells. */
  record Line(
      List<String> cells, int filled, long start, long end, boolean broken, boolean isCommented) {
    boolean isComment() {
      String first = cells.get(0);
      return (first.startsWith("#") && !Numbers.isMissing(first))
          || first.startsWith("//")
          || first.startsWith("% ");
    }

    long words() {
      return cells.stream().filter(c -> !Numbers.isMissing(c) && !isValue(c)).count();
    }

    long values() {
      return cells.stream().filter(Head::isValue).count();
    }

    long usualNames() {
      return cells.stream().filter(USUAL_NAME.asMatchPredicate()).count();
    }

    long units() {
      return cells.stream().filter(UNIT.asMatchPredicate()).count();
    }

    /** Those that are not also the name of a month or a minute. */
    long plainUnits() {
      return units() - cells.stream().filter("mm"::equalsIgnoreCase).count();
    }

    long nonEmpty() {
      return cells.stream().filter(c -> !c.isEmpty()).count();
    }
  }

  final char delimiter;
  private final List<Line> lines = new ArrayList<>();

  /** The lines that are not comments. */
  private final List<Line> rows;

  /** The usual number of filled fields in a row. */
  private final int width;

  private final @Nullable Line header;

  Head(byte[] text, int from, char delimiter, int maxRows) throws IOException {
    this.delimiter = delimiter;
    Tokenizer tokens =
        new Tokenizer(new ByteArrayInputStream(text, from, text.length - from), delimiter, from);
    rows = new ArrayList<>();
    while (rows.size() < maxRows && tokens.next()) {
      if (tokens.filled() > 0) {
        Line line =
            new Line(
                IntStream.range(0, tokens.count()).mapToObj(tokens::text).toList(),
                tokens.filled(),
                tokens.rowOffset(),
                tokens.nextOffset(),
                tokens.quotedBreakOffset() >= 0,
                false);
        lines.add(line);
        if (!line.isComment()) {
          rows.add(line);
        }
      }
    }
    width = usualWidth();
    header = findHeader();
  }

  private static boolean isValue(String cell) {
    return Numbers.isNumber(cell) || Times.isTime(cell);
  }

  /** The commonest width in the later half, which titles do not reach. */
  private int usualWidth() {
    Map<Integer, Integer> counts = new HashMap<>();
    rows.subList(rows.size() / 2, rows.size())
        .forEach(r -> counts.merge(r.filled, 1, Integer::sum));
    return counts.entrySet().stream()
        .max(
            Comparator.<Map.Entry<Integer, Integer>>comparingInt(Map.Entry::getValue)
                .thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /**
   * Looks among the rows above the first row of data. The one with most of the usual column names
   * wins, then the first that is as wide as the data, then a comment or a narrow row just above.
   */
  private @Nullable Line findHeader() {
    if (rows.isEmpty()) {
      return null;
    }
    Line best = null;
    Line above = null;
    for (Line line : lines) {
      if (line.start > rows.get(Math.min(rows.size() - 1, MAX_TITLE_ROWS)).start) {
        break;
      }
      Line row = line.isComment() ? uncommented(line) : line;
      boolean wide =
          row.filled >= width && row.nonEmpty() >= Math.max(Math.min(2, width), width - 1);
      if (line.isComment()) {
        boolean ofUnits =
            above != null
                && above.isCommented
                && above.end == row.start
                && row.plainUnits() > above.plainUnits();
        above = row.filled == width && row.values() == 0 && !ofUnits ? row : above;
        continue;
      }
      if (wide && row.values() > 0 && row.usualNames() == 0) {
        boolean headed =
            above != null
                && (above.usualNames() > 1 || (above.isCommented && row.values() > row.words()));
        if (row.words() == 0 || headed || (best != null && best.usualNames() > 0)) {
          break;
        }
      }
      long names = row.usualNames();
      if ((wide || names > 1) && (best == null || outranks(row, best))) {
        best = row;
      }
      above = row.nonEmpty() > 1 && row.values() == 0 ? row : null;
    }
    return best != null ? best : above;
  }

  /** A row of data may hold one word such as "node", so one name is not enough on its own. */
  private boolean outranks(Line row, Line best) {
    long names = row.usualNames();
    if (names > Math.max(1, best.usualNames())) {
      return true;
    }
    if (row.words() < row.nonEmpty()) {
      return false;
    }
    int at = rows.indexOf(row);
    boolean aboveValues = at + 1 < rows.size() && rows.get(at + 1).values() > 0;
    boolean bestIsTitle = best.values() > 0 && names >= best.usualNames();
    return aboveValues && (names > best.usualNames() || bestIsTitle);
  }

  private static Line uncommented(Line line) {
    List<String> cells = new ArrayList<>(line.cells);
    cells.set(0, cells.get(0).replaceFirst("^[#%/]+\\s*", ""));
    int dropped = cells.get(0).isEmpty() && cells.size() > 1 ? 1 : 0;
    return new Line(
        cells.subList(dropped, cells.size()),
        line.filled - dropped,
        line.start,
        line.end,
        false,
        true);
  }

  @Nullable Line header() {
    return header;
  }

  /**
   * The row of units below the header, as ERDDAP writes it, or in a comment as the National Data
   * Buoy Center does.
   */
  @Nullable Line units() {
    Line next = Optional.ofNullable(header).flatMap(this::below).orElse(null);
    if (next == null || next.units() == 0) {
      return null;
    }
    // A dimensionless quantity has the unit 1, or a power of ten.
    boolean wordsOnly = next.cells.stream().noneMatch(c -> isValue(c) && !c.matches("1(e-?\\d)?"));
    List<Line> below = rowsFrom(next.end);
    boolean aboveValues =
        // With nothing below, a lone row of short ids could pass for units.
        below.isEmpty()
            ? next.cells.stream().anyMatch(cell -> cell.matches("(?i)degrees?_.*|UTC"))
            : IntStream.range(0, Math.min(next.filled, below.get(0).filled))
                .anyMatch(
                    i ->
                        UNIT.matcher(next.cells.get(i)).matches()
                            && below.get(0).cells.get(i).matches("[-+−NSEW ]*[.,]?\\d.*|NaN"));
    return wordsOnly && aboveValues ? next : null;
  }

  List<Line> rowsFrom(long offset) {
    return rows.stream().filter(row -> row.start >= offset).toList();
  }

  /** The number of columns: the header's, or without one the widest row's. */
  int columns() {
    return header != null ? header.filled : rows.stream().mapToInt(Line::filled).max().orElse(0);
  }

  /** How well the delimiter explains the rows. Zero if it leaves them in one piece. */
  double score() {
    List<Line> body = rowsFrom(header == null ? 0 : header.start);
    int columns = columns();
    if (columns < 2 || body.isEmpty()) {
      return 0;
    }
    double fitting =
        body.stream().filter(r -> r.cells.size() >= columns && r.filled <= columns).count();
    double names = header == null ? 0 : Math.min(2, header.usualNames());
    Line last = body.get(body.size() - 1);
    double values = last.values() / (double) last.filled;
    return fitting / body.size() + (header == null ? 0 : 0.25) + names / 2 + values / 2;
  }

  /** The next row. Only a comment's can be a comment too. */
  private Optional<Line> below(Line line) {
    return lines.stream()
        .filter(next -> next.start >= line.end)
        .filter(
            next ->
                !next.isComment() || (line.isCommented && uncommented(next).filled == line.filled))
        .findFirst()
        .map(next -> next.isComment() ? uncommented(next) : next);
  }
}
