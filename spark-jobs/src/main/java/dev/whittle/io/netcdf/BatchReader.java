package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import dev.whittle.io.netcdf.NetcdfScan.Slabs;
import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.NetcdfFile;
import dev.whittle.io.netcdf.format.Tiling;
import java.net.URI;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Reads one task's slabs, a batch of cells at a time, touching only the required variables. */
final class BatchReader implements PartitionReader<ColumnarBatch> {
  private static final int BATCH_CELLS = 1 << 15;

  private final Iterator<Slabs> remaining;
  private final StructField[] fields;
  private final NetcdfOptions options;
  private final Configuration conf;
  private final OnHeapColumnVector[] vectors;
  private final ColumnarBatch batch;
  private @Nullable NetcdfFile file;
  private List<Optional<CellColumn>> columns = List.of();
  private Iterator<Box> slabs = Collections.emptyIterator();
  private Iterator<Box> boxes = Collections.emptyIterator();

  BatchReader(List<Slabs> work, StructType schema, NetcdfOptions options, Configuration conf) {
    this.remaining = work.iterator();
    this.fields = schema.fields();
    this.options = options;
    this.conf = conf;
    vectors = OnHeapColumnVector.allocateColumns(BATCH_CELLS, schema);
    batch = new ColumnarBatch(vectors);
  }

  @Override
  public boolean next() {
    while (!boxes.hasNext()) {
      if (slabs.hasNext()) {
        Tiling batches = Tiling.of(slabs.next(), BATCH_CELLS);
        boxes = tiles(batches, 0, batches.size());
      } else if (remaining.hasNext()) {
        open(remaining.next());
      } else {
        return false;
      }
    }
    Box box = boxes.next();
    int rows = (int) box.cells();
    for (int c = 0; c < vectors.length; c++) {
      OnHeapColumnVector vector = vectors[c];
      vector.reset();
      columns
          .get(c)
          .ifPresentOrElse(column -> column.fill(box, vector), () -> vector.putNulls(0, rows));
    }
    batch.setNumRows(rows);
    return true;
  }

  @Override
  public ColumnarBatch get() {
    return batch;
  }

  @Override
  public void close() {
    closeFile();
    InputFileBlockHolder.unset();
  }

  private void open(Slabs next) {
    closeFile();
    Survey.Part part = next.part();
    InputFileBlockHolder.set(part.uri(), 0, part.bytes());
    file = NetcdfFile.open(new Path(URI.create(part.uri())), part.bytes(), conf);
    VariableTable cells = new VariableTable(file, options);
    if (!Arrays.equals(cells.box().count(), part.count())) {
      throw new BadInputException(
          "%s changed while it was being read. Run again when it is complete.", file.name());
    }
    columns =
        Arrays.stream(fields)
            .map(field -> cells.column(field.name()).map(column -> checked(column, field)))
            .toList();
    slabs = tiles(new Tiling(part.box(), next.shape()), next.first(), next.end());
  }

  private static CellColumn checked(CellColumn column, StructField field) {
    if (!column.type().equals(field.dataType())) {
      throw new BadInputException(
          "%s: column %s is a %s, not a %s. Leave the schema out, and cast the column afterwards.",
          column.file(),
          field.name(),
          column.type().simpleString(),
          field.dataType().simpleString());
    }
    return column;
  }

  private static Iterator<Box> tiles(Tiling tiling, long first, long end) {
    return LongStream.range(first, end).mapToObj(tiling::tile).iterator();
  }

  private void closeFile() {
    if (file != null) {
      file.close();
      file = null;
    }
  }
}
