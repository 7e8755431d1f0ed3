package dev.whittle.distributed;

import dev.whittle.distributed.profile.Profile;
import dev.whittle.space.Observations;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Reads one partition as blocks of checked observations. */
final class ObservationBlocks {
  private static final int BLOCK = 1 << 15;

  private final Layout layout;
  private final Consumer<Observations> sink;
  private final double[][] block;
  private final double[] row;
  private final Profile profile;
  private int count;
  private long used;
  private long missing;
  private long invalid;

  ObservationBlocks(Layout layout, Consumer<Observations> sink) {
    this.layout = layout;
    this.sink = sink;
    this.block = new double[layout.width()][BLOCK];
    this.row = new double[layout.width()];
    this.profile = new Profile(layout.coordinates());
  }

  /** Hands every usable row to the sink. */
  Tally read(Iterator<InternalRow> rows) {
    while (rows.hasNext()) {
      InternalRow source = rows.next();
      for (int k = 0; k < row.length; k++) {
        row[k] = source.isNullAt(k) ? Double.NaN : source.getDouble(k);
      }
      addRow();
      if (count == BLOCK) {
        flush();
      }
    }
    return finish();
  }

  /** The same for batches that hold the row's numbers at some ordinals. */
  Tally read(Iterator<ColumnarBatch> batches, int[] ordinals) {
    while (batches.hasNext()) {
      ColumnarBatch batch = batches.next();
      for (int from = 0; from < batch.numRows(); ) {
        int length = Math.min(batch.numRows() - from, BLOCK - count);
        boolean clean = true;
        for (int k = 0; k < row.length; k++) {
          clean &= copy(batch.column(ordinals[k]), from, length, k);
        }
        keep(length, clean);
        from += length;
        if (count > BLOCK - BLOCK / 16) {
          flush();
        }
      }
    }
    return finish();
  }

  /** Copies numbers to the end of the block, and says whether all are in range. */
  private boolean copy(ColumnVector source, int from, int length, int k) {
    double[] target = block[k];
    Input.Range range = layout.ranges().get(k);
    boolean single = source.dataType() instanceof FloatType;
    boolean hasNull = source.hasNull();
    boolean clean = true;
    for (int i = 0; i < length; i++) {
      double value =
          hasNull && source.isNullAt(from + i)
              ? Double.NaN
              : single ? source.getFloat(from + i) : source.getDouble(from + i);
      target[count + i] = value;
      if (!range.holds(value)) {
        clean = false;
      }
    }
    return clean;
  }

  /** Keeps the usable ones of the rows that were copied. */
  private void keep(int length, boolean clean) {
    if (clean) {
      count += length;
      return;
    }
    for (int i = count, end = count + length; i < end; i++) {
      for (int k = 0; k < row.length; k++) {
        row[k] = block[k][i];
      }
      addRow();
    }
  }

  private void addRow() {
    for (int k = 0; k < row.length; k++) {
      block[k][count] = row[k];
    }
    switch (layout.judge(row)) {
      case USABLE -> count++;
      case MISSING -> missing++;
      case INVALID -> invalid++;
    }
  }

  private Tally finish() {
    flush();
    return new Tally(used, missing, invalid, profile);
  }

  private void flush() {
    if (count == 0) {
      return;
    }
    profile.add(block, count);
    sink.accept(layout.observations(block, count));
    used += count;
    count = 0;
  }
}
