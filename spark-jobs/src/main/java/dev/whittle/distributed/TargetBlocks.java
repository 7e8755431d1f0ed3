package dev.whittle.distributed;

import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.util.LongAccumulator;

/**
 * Applies a function to a partition, a block at a time. Rows end in their {@link Layout}'s numbers.
 */
record TargetBlocks(
    Layout layout,
    Packing packing,
    LongAccumulator missing,
    LongAccumulator invalid,
    LongAccumulator doubtful)
    implements Serializable {
  private static final int BLOCK_NUMBERS = 1 << 16;

  /** The rows with the function's results in place of their numbers. */
  Iterator<Row> map(Iterator<Row> rows, BlockFunction function) {
    return inBlocks(rows, capacity(), block -> apply(block, function));
  }

  /** The rows of one block. */
  int capacity() {
    return Math.max(64, Math.min(2048, BLOCK_NUMBERS / packing.numbers()));
  }

  /** Maps items a block at a time, as they are asked for. No block may give nothing. */
  static <A, B> Iterator<B> inBlocks(Iterator<A> items, int size, Function<List<A>, List<B>> work) {
    return new Iterator<>() {
      private Iterator<B> done = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        return done.hasNext() || items.hasNext();
      }

      @Override
      public B next() {
        if (!done.hasNext()) {
          List<A> block = new ArrayList<>(size);
          while (block.size() < size && items.hasNext()) {
            block.add(items.next());
          }
          done = work.apply(block).iterator();
        }
        return done.next();
      }
    };
  }

  /** The usable rows of a block: their indices, and an array for each of their numbers. */
  private record Usable(int[] rows, double[][] numbers) {}

  private Usable usable(List<Row> rows, Consumer<Layout.Verdict> others) {
    double[][] block = new double[layout.width()][rows.size()];
    double[] numbers = new double[layout.width()];
    int[] indices = new int[rows.size()];
    int count = 0;
    for (int i = 0; i < indices.length; i++) {
      Row row = rows.get(i);
      int first = row.length() - numbers.length;
      for (int k = 0; k < numbers.length; k++) {
        numbers[k] = row.isNullAt(first + k) ? Double.NaN : row.getDouble(first + k);
        block[k][count] = numbers[k];
      }
      Layout.Verdict verdict = layout.judge(numbers);
      if (verdict == Layout.Verdict.USABLE) {
        indices[count++] = i;
      } else {
        others.accept(verdict);
      }
    }
    return new Usable(Arrays.copyOf(indices, count), block);
  }

  /** The region of each row. One that cannot be located goes to the first. */
  int[] regionsOf(List<Row> rows, Regions regions) {
    Usable usable = usable(rows, verdict -> {});
    int[] found = regions.locator().regionsOf(layout.points(usable.numbers, usable.rows.length));
    int[] all = new int[rows.size()];
    for (int i = 0; i < found.length; i++) {
      all[usable.rows[i]] = found[i];
    }
    return all;
  }

  List<Row> apply(List<Row> rows, BlockFunction function) {
    Usable usable =
        usable(rows, verdict -> (verdict == Layout.Verdict.MISSING ? missing : invalid).add(1));
    int count = usable.rows.length;
    Matrix results =
        function.apply(
            layout.points(usable.numbers, count), layout.covariates(usable.numbers, count));
    int outputs = packing.fields().size();
    Object[][] cells = new Object[rows.size()][];
    for (int i = 0; i < cells.length; i++) {
      Row row = rows.get(i);
      cells[i] = new Object[row.length() - layout.width() + outputs];
      for (int k = 0; k < cells[i].length - outputs; k++) {
        cells[i][k] = row.get(k);
      }
    }
    for (int i = 0; i < count; i++) {
      Object[] own = cells[usable.rows[i]];
      for (int k = 0; k < outputs; k++) {
        own[own.length - outputs + k] = packing.cell().of(results, i, k);
      }
      if (packing.doubt().holds(results, i)) {
        doubtful.add(1);
      }
    }
    return Arrays.stream(cells).map(RowFactory::create).toList();
  }
}
