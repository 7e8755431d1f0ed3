package dev.whittle.distributed;

import dev.whittle.space.Observations;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.spark.sql.catalyst.InternalRow;

/** Reads one partition as blocks of checked observations. */
final class ObservationBlocks {
  private static final int BLOCK = 1 << 15;

  private final Layout layout;
  private final Consumer<Observations> sink;
  private final double[][] block;
  private final double[] row;
  private int count;
  private long used;
  private long missing;
  private long invalid;
  private double smallest = Double.POSITIVE_INFINITY;
  private double largest = Double.NEGATIVE_INFINITY;

  private ObservationBlocks(Layout layout, Consumer<Observations> sink) {
    this.layout = layout;
    this.sink = sink;
    this.block = new double[layout.width()][BLOCK];
    this.row = new double[layout.width()];
  }

  /** Hands every usable row to a sink. */
  static Tally read(Iterator<InternalRow> rows, Layout layout, Consumer<Observations> sink) {
    ObservationBlocks blocks = new ObservationBlocks(layout, sink);
    while (rows.hasNext()) {
      blocks.add(rows.next());
    }
    blocks.flush();
    return new Tally(blocks.used, blocks.missing, blocks.invalid, blocks.smallest, blocks.largest);
  }

  private void add(InternalRow source) {
    for (int k = 0; k < row.length; k++) {
      row[k] = source.isNullAt(k) ? Double.NaN : source.getDouble(k);
      block[k][count] = row[k];
    }
    switch (layout.judge(row)) {
      case USABLE -> count++;
      case MISSING -> missing++;
      case INVALID -> invalid++;
    }
    if (count == BLOCK) {
      flush();
    }
  }

  private void flush() {
    if (count == 0) {
      return;
    }
    double[] values = block[block.length - 1];
    for (int i = 0; i < count; i++) {
      if (values[i] < smallest) {
        smallest = values[i];
      }
      if (values[i] > largest) {
        largest = values[i];
      }
    }
    sink.accept(layout.observations(block, count));
    used += count;
    count = 0;
  }
}
