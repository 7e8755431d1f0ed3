package dev.whittle.distributed.shuffle;

import java.io.BufferedInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;
import scala.reflect.ClassTag;

/**
 * Java serialisation for shuffles. Spark reads an uncompressed shuffle file without a buffer, and
 * Java asks for a kilobyte at a time, which would make three system calls for each.
 */
final class BufferedSerializer extends Serializer implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BUFFER = 1 << 16;

  private final int perReset;

  /** A serialiser whose streams hold on to so many objects before they are reset. */
  BufferedSerializer(int perReset) {
    this.perReset = perReset;
  }

  @Override
  public SerializerInstance newInstance() {
    SparkConf conf =
        new SparkConf(false).set("spark.serializer.objectStreamReset", Integer.toString(perReset));
    return new Instance(new JavaSerializer(conf).newInstance());
  }

  private static final class Instance extends SerializerInstance {
    private final SerializerInstance plain;

    Instance(SerializerInstance plain) {
      this.plain = plain;
    }

    @Override
    public <T> ByteBuffer serialize(T value, ClassTag<T> type) {
      return plain.serialize(value, type);
    }

    @Override
    public <T> T deserialize(ByteBuffer bytes, ClassTag<T> type) {
      return plain.deserialize(bytes, type);
    }

    @Override
    public <T> T deserialize(ByteBuffer bytes, ClassLoader loader, ClassTag<T> type) {
      return plain.deserialize(bytes, loader, type);
    }

    @Override
    public SerializationStream serializeStream(OutputStream out) {
      return plain.serializeStream(out);
    }

    @Override
    public DeserializationStream deserializeStream(InputStream in) {
      return plain.deserializeStream(new BufferedInputStream(in, BUFFER));
    }
  }
}
