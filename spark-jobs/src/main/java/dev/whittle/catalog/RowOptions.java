package dev.whittle.catalog;

import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import java.util.List;

/** Which of a table's rows are used. */
public final class RowOptions {

  public static final Option<String> WHERE =
      Option.of("where", "EXPR", OptionType.TEXT)
          .help("A Spark SQL condition that rows must meet.");

  public static final Option<List<Assignment>> SET =
      Option.list("set", "COL=VALUE", Assignment.TYPE)
          .syntax(Option.Syntax.VERBATIM)
          .param("constants")
          .help("Gives every row this value in a column.");

  public static final Option<List<Double>> FILL =
      Option.list("fill", "NUMBER", OptionType.NUMBER)
          .param("fillValues")
          .help("Numbers that mean missing.");

  public static final Option<Boolean> SKIP_INVALID =
      Option.flag("skip-invalid").help("Pass over impossible rows, and count them.");

  private RowOptions() {}
}
