package dev.whittle.io.csv;

import dev.whittle.io.Failures;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The sheets of an Excel workbook, as CSV text with every digit that their cells store. */
final class Workbook {
  /** Excel's own formats of dates, which a file names only by number. */
  private static final Set<Integer> DATE_FORMATS =
      Set.of(14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58);

  private Workbook() {}

  @FunctionalInterface
  private interface Reading<T> {
    T of(ReadableWorkbook book) throws IOException;
  }

  private static <T> T read(InputStream in, Reading<T> reading) throws IOException {
    try (in;
        ReadableWorkbook book = new ReadableWorkbook(in, new ReadingOptions(true, true))) {
      return reading.of(book);
    } catch (RuntimeException e) {
      throw new IOException("it is no sound workbook: " + Failures.rootMessage(e), e);
    }
  }

  /** The sheets that hold something, with the hidden ones last. */
  static List<String> sheets(InputStream in) throws IOException {
    return read(
        in,
        book -> {
          List<String> names = new ArrayList<>();
          for (Sheet sheet :
              book.getSheets()
                  .sorted(
                      Comparator.comparing(own -> own.getVisibility() != SheetVisibility.VISIBLE))
                  .toList()) {
            try (Stream<Row> rows = sheet.openStream()) {
              if (rows.anyMatch(row -> row.getFirstNonEmptyCell().isPresent())) {
                names.add(sheet.getName());
              }
            }
          }
          return names;
        });
  }

  /** A sheet with a line for each row, all of one width. */
  static InputStream text(InputStream in, String sheet) throws IOException {
    return read(
        in,
        book -> {
          List<List<String>> lines = new ArrayList<>();
          try (Stream<Row> rows = book.findSheet(sheet).orElseThrow().openStream()) {
            rows.forEach(
                row -> {
                  lines.addAll(
                      Collections.nCopies(
                          Math.max(0, Math.min(1 << 20, row.getRowNum()) - 1 - lines.size()),
                          List.of()));
                  lines.add(row.stream().map(cell -> text(cell, book.isDate1904())).toList());
                });
          }
          int width = lines.stream().mapToInt(List::size).max().orElse(0);
          StringBuilder text = new StringBuilder();
          lines.forEach(
              cells ->
                  text.append(String.join(",", cells))
                      .append(",".repeat(cells.isEmpty() ? 0 : width - cells.size()))
                      .append('\n'));
          return new ByteArrayInputStream(text.toString().getBytes(StandardCharsets.UTF_8));
        });
  }

  private static String text(@Nullable Cell cell, boolean from1904) {
    if (cell == null) {
      return "";
    }
    if (cell.getType() == CellType.FORMULA && cell.getValue() == null) {
      // It was never calculated. As text it is refused wherever a number is needed.
      return quoted("=" + cell.getFormula());
    }
    if (cell.getValue() instanceof BigDecimal number) {
      return isDate(cell) ? date(number.doubleValue(), from1904) : number(number.doubleValue());
    }
    return quoted(
        cell.getType() == CellType.ERROR ? String.valueOf(cell.getRawValue()) : cell.getText());
  }

  private static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** A format shows a date if it has a day or a year outside its quotes and brackets. */
  private static boolean isDate(Cell cell) {
    String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    return DATE_FORMATS.contains(Objects.requireNonNullElse(cell.getDataFormatId(), 0))
        || format.replaceAll("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].", "").matches("(?is).*[dy].*");
  }

  /** Excel counts a 29 February 1900, so its days before March of that year start a day later. */
  private static String date(double days, boolean from1904) {
    LocalDate zero =
        from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, days < 61 ? 31 : 30);
    return zero.atStartOfDay(ZoneOffset.UTC)
        .toInstant()
        .plusMillis(Math.round(days * 86_400_000))
        .toString();
  }
}
