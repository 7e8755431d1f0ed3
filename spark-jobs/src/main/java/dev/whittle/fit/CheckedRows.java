package dev.whittle.fit;

import dev.whittle.Progress;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A table's rows, once they are checked.
 *
 * @param rejected has three more columns, which say why
 * @param counts for each platform, how many rows are kept and how many set aside
 */
record CheckedRows(Dataset<Row> kept, Dataset<Row> rejected, long[][] counts) {
  /**
   * Says what was set aside of each platform, unless the limit of the check is infinite.
   *
   * @param checked false if the rows allowed no check
   */
  void report(List<String> names, boolean checked, double check, Progress progress) {
    if (Double.isInfinite(check)) {
      return;
    }
    String each =
        IntStream.range(0, names.size())
            .filter(p -> counts[p][1] > 0)
            .mapToObj(
                p ->
                    String.format(
                        Locale.ROOT,
                        "%,d of %,d rows%s",
                        counts[p][1],
                        counts[p][0] + counts[p][1],
                        names.size() > 1 ? " of " + names.get(p) : ""))
            .collect(Collectors.joining(", "));
    if (each.isEmpty()) {
      progress.info(
          checked
              ? "Every row passes the check."
              : "The rows are too few or too alike to be checked against each other.");
    } else {
      progress.warn(
          "The check sets aside %s, as cloud or gross errors. --rejected writes them, and --check"
              + " none keeps them.",
          each);
    }
  }
}
