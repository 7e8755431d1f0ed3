package dev.whittle.distributed;

import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.util.LongAccumulator;

/**
 * Applies a function to a partition, a block at a time. Rows end in their {@link Layout}'s numbers.
 */
record TargetBlocks(
    Layout layout, Packing packing, LongAccumulator missing, LongAccumulator invalid)
    implements Serializable {
  private static final int BLOCK_NUMBERS = 1 << 16;

  /** The rows with the function's results in place of their numbers. */
  Iterator<Row> map(Iterator<Row> rows, BlockFunction function) {
    return new Iterator<>() {
      private Iterator<Row> block = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        return block.hasNext() || rows.hasNext();
      }

      @Override
      public Row next() {
        if (!block.hasNext()) {
          block = nextBlock(rows, function).iterator();
        }
        return block.next();
      }
    };
  }

  /** Reads the numbers at the end of a row, and judges them. */
  Layout.Verdict read(Row row, double[] numbers) {
    int first = row.length() - numbers.length;
    for (int k = 0; k < numbers.length; k++) {
      numbers[k] = row.isNullAt(first + k) ? Double.NaN : row.getDouble(first + k);
    }
    return layout.judge(numbers);
  }

  private List<Row> nextBlock(Iterator<Row> rows, BlockFunction function) {
    int outputs = packing.fields().size();
    int capacity = Math.max(64, Math.min(2048, BLOCK_NUMBERS / packing.numbers()));
    double[][] block = new double[layout.width()][capacity];
    double[] numbers = new double[layout.width()];
    List<Object[]> all = new ArrayList<>(capacity);
    List<Object[]> usable = new ArrayList<>(capacity);
    while (all.size() < capacity && rows.hasNext()) {
      Row row = rows.next();
      Object[] cells = new Object[row.length() - numbers.length + outputs];
      for (int k = 0; k < cells.length - outputs; k++) {
        cells[k] = row.get(k);
      }
      all.add(cells);
      switch (read(row, numbers)) {
        case MISSING -> missing.add(1);
        case INVALID -> invalid.add(1);
        case USABLE -> {
          for (int k = 0; k < numbers.length; k++) {
            block[k][usable.size()] = numbers[k];
          }
          usable.add(cells);
        }
      }
    }
    int count = usable.size();
    Matrix results = function.apply(layout.points(block, count), layout.covariates(block, count));
    for (int i = 0; i < count; i++) {
      Object[] cells = usable.get(i);
      for (int k = 0; k < outputs; k++) {
        cells[cells.length - outputs + k] = packing.cell().of(results, i, k);
      }
    }
    return all.stream().map(RowFactory::create).toList();
  }
}
