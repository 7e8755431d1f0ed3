package dev.whittle.io.graph;

import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.fuzz.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** OpenStreetMap PBF files for a fuzzer. */
public final class PbfTarget implements Target {
  private static final Configuration HADOOP = new Configuration();

  @Override
  public List<byte[]> seeds() throws IOException {
    return List.of(GraphFilesTest.pbf());
  }

  @Override
  public void read(byte[] input, Path folder) throws IOException {
    String path = Files.write(folder.resolve("fuzzed.pbf"), input).toString();
    GraphFiles.read(Fixtures::spark, HADOOP, path, GraphOptions.DEFAULT, Progress.SILENT).links();
  }
}
