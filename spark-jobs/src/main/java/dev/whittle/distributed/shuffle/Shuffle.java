package dev.whittle.distributed.shuffle;

import java.io.Serializable;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.ShuffledRDD;

/** The shuffle of large values, such as tiles. */
public final class Shuffle {
  private Shuffle() {}

  /** Sends each value to the partition whose number it is paired with. */
  public static <T extends Serializable> JavaRDD<T> deliver(
      JavaPairRDD<Integer, T> addressed, int partitions) {
    JavaPairRDD<Integer, T> delivered =
        addressed.partitionBy(new Addressed<>(partitions, Integer.class, key -> key));
    ((ShuffledRDD<?, ?, ?>) delivered.rdd()).setSerializer(new BufferedSerializer());
    return delivered.values();
  }
}
