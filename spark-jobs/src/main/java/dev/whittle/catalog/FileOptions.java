package dev.whittle.catalog;

import dev.whittle.io.csv.CsvOptions;
import dev.whittle.io.csv.DateOrder;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.option.Scope;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How files become a table. MLlib takes a table, so only commands have these. */
public final class FileOptions {

  static final OptionType<Map.Entry<String, Integer>> INDEX =
      OptionType.parsed(OptionType.Form.TEXT, FileOptions::index);

  public static final Option<List<Map.Entry<String, Integer>>> SELECT =
      Option.list("select", "DIM=INDEX", INDEX)
          .help("One index, from 0, along a NetCDF dimension.");

  public static final Option<Integer> MIN_QUALITY =
      Option.of("min-quality", "LEVEL", OptionType.whole(0, 5))
          .orElse("3")
          .help("The lowest quality_level of GHRSST pixels to keep.");

  public static final Option<Boolean> AS_STORED =
      Option.flag("as-stored")
          .help("Ignore the grades, biases, errors and adjusted values of GHRSST and Argo files.");

  public static final Option<Charset> ENCODING =
      csv("encoding", "NAME", (name, text) -> CsvOptions.charset(text))
          .help("A CSV file's encoding.");

  public static final Option<Character> DELIMITER =
      csv("delimiter", "CHAR", (name, text) -> CsvOptions.delimiter(text))
          .help("Its delimiter, or tab or space.");

  public static final Option<Character> DECIMAL =
      csv("decimal", "MARK", (name, text) -> CsvOptions.decimal(text))
          .help("Its decimal mark: point or comma.");

  public static final Option<DateOrder> DATE_ORDER =
      Option.of("date-order", "ORDER", OptionType.choice(DateOrder.class))
          .otherwise("detected")
          .usedBy(Scope.CSV)
          .help("The order of day, month and year in its dates.");

  public static final Option<String> SHEET =
      Option.of("sheet", "NAME", OptionType.TEXT)
          .otherwise("the first")
          .usedBy(Scope.CSV)
          .help("The sheet of an Excel workbook.");

  private FileOptions() {}

  private static <T> Option.Builder<T> csv(String key, String label, OptionType.Parser<T> parser) {
    return Option.of(key, label, OptionType.parsed(OptionType.Form.TEXT, parser))
        .otherwise("detected")
        .usedBy(Scope.CSV);
  }

  private static Map.Entry<String, Integer> index(String name, String text) {
    Assignment pick = Assignment.parse(name, text);
    return Map.entry(
        pick.name(),
        OptionType.whole(Integer.MIN_VALUE, Integer.MAX_VALUE)
            .reader()
            .read(name + " " + pick.name(), List.of(pick.value())));
  }

  /** What the options say of CSV files. */
  public static CsvOptions csvOptions(Options options) {
    return new CsvOptions(
        options.orNull(ENCODING),
        options.orNull(DELIMITER),
        options.orNull(DECIMAL),
        options.orNull(DATE_ORDER),
        options.orNull(SHEET));
  }

  /** The index that some picks give each NetCDF dimension. */
  public static Map<String, Integer> selection(List<Map.Entry<String, Integer>> picks) {
    Map<String, Integer> select = new LinkedHashMap<>();
    picks.forEach(pick -> select.put(pick.getKey(), pick.getValue()));
    return select;
  }
}
