package dev.whittle.io.netcdf;

import dev.whittle.io.input.Splits;
import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.Tiling;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.util.SerializableConfiguration;

/** Shares the cells out among tasks: large files in slabs of whole chunks, small files together. */
final class NetcdfScan implements Scan, Batch, SupportsReportStatistics {
  private static final long FEWEST_CELLS = 1 << 18;
  private static final long MOST_CELLS = 1 << 23;

  /** Small enough that the chunks of a slab stay cached while its batches are read. */
  private static final long SLAB_CELLS = 1 << 21;

  /** Opening a file costs about as much as reading this many cells. */
  private static final long OPENING_CELLS = 1 << 15;

  /** The slabs of one file that are numbered from {@code first} to before {@code end}. */
  record Slabs(Survey.Part part, long[] shape, long first, long end) implements Serializable {}

  /** The work of one task. */
  record Share(List<Slabs> slabs) implements InputPartition {}

  private final StructType schema;
  private final NetcdfSource.Plan plan;
  private final SparkSession spark = SparkSession.active();

  NetcdfScan(StructType schema, NetcdfSource.Plan plan) {
    this.schema = schema;
    this.plan = plan;
  }

  @Override
  public StructType readSchema() {
    return schema;
  }

  @Override
  public String description() {
    return "netcdf " + plan.options().variable() + " " + Arrays.toString(schema.fieldNames());
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public Statistics estimateStatistics() {
    return new Size(
        OptionalLong.of(cells() * Math.max(1, schema.defaultSize())), OptionalLong.of(cells()));
  }

  @Override
  public InputPartition[] planInputPartitions() {
    long work = cells() + OPENING_CELLS * plan.parts().size();
    long target = Math.max(FEWEST_CELLS, Math.min(MOST_CELLS, work / Splits.least(spark)));
    List<Share> shares = new ArrayList<>();
    long room = 0;
    for (Survey.Part part : plan.parts()) {
      Tiling slabs = Tiling.of(part.box(), part.grain(), Math.min(SLAB_CELLS, target));
      long slabCells = Box.whole(slabs.shape()).cells();
      for (long first = 0; first < slabs.size(); ) {
        if (room < slabCells / 2 || room <= 0) {
          shares.add(new Share(new ArrayList<>()));
          room = target;
        }
        long taken = Math.min(slabs.size() - first, Math.max(1, room / slabCells));
        shares
            .get(shares.size() - 1)
            .slabs()
            .add(new Slabs(part, slabs.shape(), first, first + taken));
        room -= taken * slabCells + OPENING_CELLS;
        first += taken;
      }
    }
    return shares.toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    SerializableConfiguration conf =
        new SerializableConfiguration(spark.sessionState().newHadoopConf());
    return new Readers(
        schema,
        plan.options(),
        JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(conf));
  }

  private long cells() {
    return plan.parts().stream().mapToLong(part -> part.box().cells()).sum();
  }

  private record Size(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}

  private record Readers(
      StructType schema, NetcdfOptions options, Broadcast<SerializableConfiguration> conf)
      implements PartitionReaderFactory {
    @Override
    public boolean supportColumnarReads(InputPartition partition) {
      return true;
    }

    @Override
    public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition partition) {
      return new BatchReader(((Share) partition).slabs(), schema, options, conf.value().value());
    }

    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      throw new UnsupportedOperationException("NetCDF is read in columnar batches");
    }
  }
}
