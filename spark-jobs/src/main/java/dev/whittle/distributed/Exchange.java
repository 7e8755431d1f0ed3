package dev.whittle.distributed;

import java.io.Serializable;
import java.util.Map;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.ShuffledRDD;
import scala.Tuple2;

/** Sends large values to the partitions that they name. */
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
    return deliver(
        values.flatMapToPair(
            whole ->
                splitter.split(whole.open()).entrySet().stream()
                    .map(piece -> new Tuple2<>(piece.getKey(), new Parcel<>(piece.getValue())))
                    .iterator()),
        partitions);
  }

  /** Sends each value to the partition whose number it is paired with. */
  public static <T extends Serializable> JavaRDD<T> deliver(
      JavaPairRDD<Integer, T> addressed, int partitions) {
    JavaPairRDD<Integer, T> delivered =
        addressed.partitionBy(new Addressed<>(partitions, Integer.class, key -> key));
    ((ShuffledRDD<?, ?, ?>) delivered.rdd()).setSerializer(new BufferedSerializer());
    return delivered.values();
  }
}
