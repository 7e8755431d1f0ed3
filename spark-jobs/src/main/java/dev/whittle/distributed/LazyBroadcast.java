package dev.whittle.distributed;

import java.io.Serializable;
import java.util.function.Supplier;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A value that is made and broadcast on first use, because some jobs never need it and some never
 * start Spark. Thread-safe.
 *
 * @param <T> the value
 */
public final class LazyBroadcast<T extends Serializable> {
  private final Supplier<SparkSession> spark;
  private final Supplier<T> value;
  private @Nullable Broadcast<Parcel<T>> shared;

  public LazyBroadcast(Supplier<SparkSession> spark, Supplier<T> value) {
    this.spark = spark;
    this.value = value;
  }

  public synchronized Broadcast<Parcel<T>> get() {
    if (shared == null) {
      shared = Parcel.broadcast(spark.get(), value.get());
    }
    return shared;
  }
}
