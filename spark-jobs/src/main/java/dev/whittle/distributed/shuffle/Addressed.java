package dev.whittle.distributed.shuffle;

import java.io.Serializable;
import org.apache.spark.Partitioner;

/**
 * Puts each key in the partition that it names.
 *
 * @param <K> the keys
 */
public final class Addressed<K> extends Partitioner {
  private static final long serialVersionUID = 1L;

  private final int partitions;
  private final Class<K> keys;
  private final Reader<K> address;

  /** Reads a partition's number off a key. One beyond the last wraps round. */
  @FunctionalInterface
  public interface Reader<K> extends Serializable {
    int of(K key);
  }

  public Addressed(int partitions, Class<K> keys, Reader<K> address) {
    this.partitions = partitions;
    this.keys = keys;
    this.address = address;
  }

  @Override
  public int numPartitions() {
    return partitions;
  }

  @Override
  public int getPartition(Object key) {
    return address.of(keys.cast(key)) % partitions;
  }
}
