package dev.whittle.cluster;

import dev.whittle.distributed.Phase;
import java.io.File;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;

/**
 * Hooks that make a process of a test's cluster die at a chosen point of its work, whatever the
 * speed of the machine. Halting runs no shutdown hook, so it is as abrupt as {@code kill -9}.
 */
public final class Faults {
  static final int KILLED = 137;

  /** A folder of empty files, each named by a job description, "#" and the fatal task. */
  static final String ORDERS = "spark.faults.orders";

  /** How many renames a save makes before it dies. */
  static final String RENAMES = "faults.renames";

  private Faults() {}

  /** The first executor to start so many tasks of a description takes the order away, and dies. */
  public static final class DyingExecutor implements SparkPlugin, ExecutorPlugin {
    private final Map<String, Integer> started = new ConcurrentHashMap<>();
    private String orders = "";

    @Override
    public DriverPlugin driverPlugin() {
      return null;
    }

    @Override
    public ExecutorPlugin executorPlugin() {
      return this;
    }

    @Override
    public void init(PluginContext context, Map<String, String> extra) {
      orders = context.conf().get(ORDERS);
    }

    @Override
    public void onTaskStart() {
      String description = String.valueOf(TaskContext.get().getLocalProperty(Phase.PROPERTY));
      File order =
          new File(orders, description + "#" + started.merge(description, 1, Integer::sum));
      if (order.delete()) {
        Runtime.getRuntime().halt(KILLED);
      }
    }
  }

  /** The local file system, in a driver that dies while it moves a model into place. */
  public static final class DyingFiles extends LocalFileSystem {
    public DyingFiles() {
      super(
          new RawLocalFileSystem() {
            private final AtomicInteger renames = new AtomicInteger();

            @Override
            public boolean rename(Path from, Path to) throws IOException {
              haltAt(renames.get());
              boolean renamed = super.rename(from, to);
              haltAt(renames.incrementAndGet());
              return renamed;
            }

            private void haltAt(int done) {
              if (done == getConf().getInt(RENAMES, -1)) {
                Runtime.getRuntime().halt(KILLED);
              }
            }
          });
    }
  }
}
