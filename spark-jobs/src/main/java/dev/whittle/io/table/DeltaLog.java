package dev.whittle.io.table;

import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import dev.whittle.io.Locations;
import io.delta.kernel.data.FilteredColumnarBatch;
import io.delta.kernel.defaults.engine.DefaultEngine;
import io.delta.kernel.engine.Engine;
import io.delta.kernel.internal.InternalScanFileUtils;
import io.delta.kernel.internal.SnapshotImpl;
import io.delta.kernel.internal.actions.DeletionVectorDescriptor;
import io.delta.kernel.internal.deletionvectors.DeletionVectorUtils;
import io.delta.kernel.utils.CloseableIterator;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The latest version of a Delta table, as Delta Kernel replays its log.
 *
 * @param partitions the columns whose values are in the log, and not in the files
 * @param mapping how columns are found in the files: by their own names for {@code none}
 */
record DeltaLog(
    long version, StructType schema, Set<String> partitions, String mapping, List<LiveFile> files) {
  /**
   * A file of that version.
   *
   * @param partition by the stored name of each column
   * @param deleted the indices of the rows that no longer count, rising
   */
  record LiveFile(URI uri, Map<String, String> partition, long[] deleted) implements Serializable {}

  static DeltaLog read(Path folder, Configuration hadoop) {
    try {
      Engine engine = DefaultEngine.create(hadoop);
      SnapshotImpl snapshot =
          (SnapshotImpl)
              io.delta.kernel.Table.forPath(engine, folder.toString()).getLatestSnapshot(engine);
      List<LiveFile> files = new ArrayList<>();
      try (CloseableIterator<FilteredColumnarBatch> batches =
          snapshot.getScanBuilder(engine).build().getScanFiles(engine)) {
        while (batches.hasNext()) {
          try (CloseableIterator<io.delta.kernel.data.Row> rows = batches.next().getRows()) {
            rows.forEachRemaining(
                row -> {
                  files.add(
                      new LiveFile(
                          new Path(InternalScanFileUtils.getAddFileStatus(row).getPath()).toUri(),
                          new HashMap<>(InternalScanFileUtils.getPartitionValues(row)),
                          deleted(
                              InternalScanFileUtils.getDeletionVectorDescriptorFromRow(row),
                              folder,
                              engine)));
                });
          }
        }
      }
      files.sort(Comparator.comparing(LiveFile::uri));
      io.delta.kernel.internal.actions.Metadata metadata = snapshot.getMetadata();
      return new DeltaLog(
          snapshot.getVersion(engine),
          (StructType) DataType.fromJson(metadata.getSchemaString()),
          metadata.getPartitionColNames(),
          metadata.getConfiguration().getOrDefault("delta.columnMapping.mode", "none"),
          files);
    } catch (Exception e) {
      throw new BadInputException(
              "The Delta table %s cannot be read: %s Export it as Parquet, or load it with its own"
                  + " connector and use the MLlib stages.",
              Locations.show(folder), Failures.rootMessage(e).replaceFirst("\\.?$", "."))
          .because(e);
    }
  }

  private static long[] deleted(
      @Nullable DeletionVectorDescriptor vector, Path folder, Engine engine) {
    if (vector == null) {
      return new long[0];
    }
    // Kernel compares the kind of storage by identity, and so misses a vector that is in the log
    // itself.
    DeletionVectorDescriptor interned =
        new DeletionVectorDescriptor(
            vector.getStorageType().intern(),
            vector.getPathOrInlineDv(),
            vector.getOffset(),
            vector.getSizeInBytes(),
            vector.getCardinality());
    return DeletionVectorUtils.loadNewDvAndBitmap(engine, folder.toString(), interned)._2.toArray();
  }
}
