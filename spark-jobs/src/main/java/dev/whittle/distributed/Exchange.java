package dev.whittle.distributed;

import dev.whittle.distributed.shuffle.Shuffle;
import java.io.Serializable;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Sends parcels to the partitions that they name. */
public final class Exchange {
  private Exchange() {}

  /** Divides one value among partitions. */
  @FunctionalInterface
  public interface Splitter<T> extends Serializable {
    Map<Integer, T> split(T whole);
  }

  /** The pieces of some values, each in its own partition, in no order. */
  public static <T extends Serializable> JavaRDD<Parcel<T>> of(
      JavaRDD<Parcel<T>> values, int partitions, Splitter<T> splitter) {
    return Shuffle.deliver(
        values.flatMapToPair(
            whole ->
                splitter.split(whole.open()).entrySet().stream()
                    .map(piece -> new Tuple2<>(piece.getKey(), new Parcel<>(piece.getValue())))
                    .iterator()),
        partitions);
  }
}
