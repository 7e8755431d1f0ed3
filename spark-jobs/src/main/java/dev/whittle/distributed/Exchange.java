package dev.whittle.distributed;

import java.io.Serializable;
import java.util.Map;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Sends parcels to the partitions that they name. */
public final class Exchange {
  private Exchange() {}

  /** Puts an integer key in the partition of that number, or the remainder of it. */
  private static final class ByNumber extends Partitioner {
    private static final long serialVersionUID = 1L;

    private final int partitions;

    ByNumber(int partitions) {
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object key) {
      return (Integer) key % partitions;
    }
  }

  /** Divides one value among partitions. */
  @FunctionalInterface
  public interface Splitter<T> extends Serializable {
    Map<Integer, T> split(T whole);
  }

  /** The pieces of some values, each in its own partition, in no order. */
  public static <T extends Serializable> JavaRDD<Parcel<T>> of(
      JavaRDD<Parcel<T>> values, int partitions, Splitter<T> splitter) {
    return values
        .flatMapToPair(
            whole ->
                splitter.split(whole.open()).entrySet().stream()
                    .map(piece -> new Tuple2<>(piece.getKey(), new Parcel<>(piece.getValue())))
                    .iterator())
        .partitionBy(new ByNumber(partitions))
        .values();
  }
}
