package dev.whittle.distributed;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.util.LongAccumulator;

/** What {@link Targets} does for a table, for rows of text on the driver's own cores. */
public final class DriverTargets {
  private static final int BLOCK = 1024;

  private DriverTargets() {}

  /**
   * The rows with a function's results appended. There are none if an input needs Spark, or if any
   * row is missing, invalid or doubtful.
   */
  public static Optional<List<Row>> append(
      List<Row> rows, List<Input> inputs, Layout layout, Packing packing, BlockFunction function) {
    List<ToDoubleFunction<Row>> numbers =
        inputs.stream().map(Input::fromText).flatMap(Stream::ofNullable).toList();
    if (numbers.size() < inputs.size()) {
      return Optional.empty();
    }
    List<Optional<List<Row>>> blocks =
        IntStream.range(0, (rows.size() + BLOCK - 1) / BLOCK)
            .parallel()
            .mapToObj(
                block -> rows.subList(block * BLOCK, Math.min(rows.size(), (block + 1) * BLOCK)))
            .map(block -> block.stream().map(row -> withNumbers(row, numbers)).toList())
            .map(block -> appendIfPlain(block, layout, packing, function))
            .toList();
    return blocks.stream().allMatch(Optional::isPresent)
        ? Optional.of(blocks.stream().flatMap(block -> block.orElseThrow().stream()).toList())
        : Optional.empty();
  }

  private static Optional<List<Row>> appendIfPlain(
      List<Row> block, Layout layout, Packing packing, BlockFunction function) {
    LongAccumulator odd = new LongAccumulator();
    List<Row> results = new TargetBlocks(layout, packing, odd, odd, odd).apply(block, function);
    return odd.isZero() ? Optional.of(results) : Optional.empty();
  }

  private static Row withNumbers(Row row, List<ToDoubleFunction<Row>> numbers) {
    Object[] cells = new Object[row.length() + numbers.size()];
    for (int k = 0; k < cells.length; k++) {
      cells[k] = k < row.length() ? row.get(k) : numbers.get(k - row.length()).applyAsDouble(row);
    }
    return RowFactory.create(cells);
  }
}
