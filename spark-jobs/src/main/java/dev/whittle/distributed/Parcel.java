package dev.whittle.distributed;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;

/**
 * Carries a value between JVMs by Java serialisation even where Spark is set to Kryo, which can
 * copy neither records nor lambdas.
 */
@DefaultSerializer(JavaSerializer.class)
public final class Parcel<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final T contents;

  public Parcel(T contents) {
    this.contents = contents;
  }

  /** Sends a value to each executor once. */
  public static <T extends Serializable> Broadcast<Parcel<T>> broadcast(
      SparkSession spark, T value) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(new Parcel<>(value));
  }

  public T open() {
    return contents;
  }
}
