package dev.whittle.io.csv;

import dev.whittle.io.input.Splits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/** Divides files between tasks, by the settings and the rule of Spark's own file sources. */
final class CsvScan implements SupportsPushDownRequiredColumns, Scan, Batch {
  /** The rows of a file whose first byte lies in [start, end). */
  record Slice(TablePart part, long start, long end) implements Serializable {}

  private record Task(List<Slice> slices) implements InputPartition {}

  private record Readers(StructType schema, SerializableConfiguration hadoop)
      implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition task) {
      return new SliceReader(hadoop.value(), schema, ((Task) task).slices());
    }
  }

  private final SparkSession spark = SparkSession.active();
  private final List<TablePart> parts;
  private StructType schema;

  CsvScan(StructType schema, List<TablePart> parts) {
    this.schema = schema;
    this.parts = parts;
  }

  @Override
  public void pruneColumns(StructType required) {
    schema = required;
  }

  @Override
  public Scan build() {
    return this;
  }

  @Override
  public StructType readSchema() {
    return schema;
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    long openCost = SQLConf.get().filesOpenCostInBytes();
    long total = parts.stream().mapToLong(part -> part.layout().file().size() + openCost).sum();
    long perCore = total / Splits.least(spark);
    long target = Math.min(SQLConf.get().filesMaxPartitionBytes(), Math.max(openCost, perCore));
    List<InputPartition> tasks = new ArrayList<>();
    List<Slice> slices = new ArrayList<>();
    long load = 0;
    for (TablePart part : parts) {
      long size = part.layout().file().size();
      long step = part.layout().splittable() ? Math.max(1, target) : size;
      for (long start = 0; start < size; start += step) {
        long length = Math.min(step, size - start);
        if (!slices.isEmpty() && load + length > target) {
          tasks.add(new Task(slices));
          slices = new ArrayList<>();
          load = 0;
        }
        boolean last = start + length == size;
        slices.add(new Slice(part, start, last ? Long.MAX_VALUE : start + length));
        load += length + openCost;
      }
    }
    tasks.add(new Task(slices));
    return tasks.toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new Readers(
        schema, new SerializableConfiguration(spark.sparkContext().hadoopConfiguration()));
  }
}
