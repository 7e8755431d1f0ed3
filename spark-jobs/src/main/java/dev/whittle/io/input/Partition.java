package dev.whittle.io.input;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;

/**
 * What the folders above a file say of its rows, by names such as {@code day=2024-01-31}.
 *
 * @param root the folder above those
 * @param values by column, with an empty text where the value is missing
 */
public record Partition(Path root, Map<String, String> values) {
  private static final String MISSING = "__HIVE_DEFAULT_PARTITION__";

  /** The partition of a file, as far as it lies below a base. */
  public static Partition of(Path file, Path base) {
    Deque<String> names = new ArrayDeque<>();
    Path folder = file.getParent();
    for (;
        folder.depth() > base.depth() && folder.getName().matches("[^=]+=.*");
        folder = folder.getParent()) {
      names.push(folder.getName());
    }
    Map<String, String> values = new LinkedHashMap<>();
    for (String name : names) {
      String[] pair = name.split("=", 2);
      values.put(
          ExternalCatalogUtils.unescapePathName(pair[0]),
          pair[1].equals(MISSING) ? "" : ExternalCatalogUtils.unescapePathName(pair[1]));
    }
    return new Partition(folder, values);
  }
}
