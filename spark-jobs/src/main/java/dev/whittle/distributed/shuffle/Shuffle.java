package dev.whittle.distributed.shuffle;

import java.io.Serializable;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.ShuffledRDD;

/** Shuffles that are quick whatever the session's serialisation and compression are. */
public final class Shuffle {
  /** After each reset, a stream describes every class again, which is far longer than a row. */
  private static final int ROWS_PER_RESET = 100;

  private Shuffle() {}

  /** Sends each large value, such as a tile, to the partition whose number it is paired with. */
  public static <T extends Serializable> JavaRDD<T> deliver(
      JavaPairRDD<Integer, T> addressed, int partitions) {
    return buffered(
            addressed.partitionBy(new Addressed<>(partitions, Integer.class, key -> key)), 1)
        .values();
  }

  /** Sends many small values, such as rows, to the partitions of their keys. */
  public static <K, V> JavaPairRDD<K, V> ofRows(JavaPairRDD<K, V> rows, Partitioner partitioner) {
    return buffered(rows.partitionBy(partitioner), ROWS_PER_RESET);
  }

  /** The same, with each partition in the order of its keys. */
  public static <K extends Comparable<K>, V> JavaPairRDD<K, V> ofRowsInOrder(
      JavaPairRDD<K, V> rows, Partitioner partitioner) {
    return buffered(rows.repartitionAndSortWithinPartitions(partitioner), ROWS_PER_RESET);
  }

  private static <K, V> JavaPairRDD<K, V> buffered(JavaPairRDD<K, V> shuffled, int perReset) {
    ((ShuffledRDD<?, ?, ?>) shuffled.rdd()).setSerializer(new BufferedSerializer(perReset));
    return shuffled;
  }
}
