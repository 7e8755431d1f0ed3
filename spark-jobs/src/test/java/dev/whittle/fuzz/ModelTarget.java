package dev.whittle.fuzz;

import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.store.ModelFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.ArrayUtils;

/**
 * A frozen model with one file replaced by the input, whose first two bytes choose the model and
 * the file.
 */
final class ModelTarget implements Target {
  private static final Path FROZEN = Path.of("src/test/resources/frozen/v2");

  /** Findings depend on this order, so add to the end. */
  private static final List<String> MODELS =
      List.of(
          "bernoulli",
          "categorical",
          "circle-and-line",
          "derivatives",
          "graph",
          "graph-directed",
          "graph-full",
          "graph-full-time",
          "graph-parts",
          "harmonics",
          "harmonics-time",
          "hodge",
          "inducing",
          "mesh",
          "random-features",
          "student-t",
          "tangent",
          "tiled",
          "local",
          "blend");

  private static final int LONGEST_SEED = 20_000;

  private static List<Path> files(Path model) throws IOException {
    try (Stream<Path> all = Files.walk(model)) {
      return all.filter(file -> file.toString().matches(".*\\.(json|parquet)")).sorted().toList();
    }
  }

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (int m = 0; m < MODELS.size(); m++) {
      List<Path> files = files(FROZEN.resolve(MODELS.get(m)));
      for (int f = 0; f < files.size(); f++) {
        seeds.add(
            ArrayUtils.addAll(new byte[] {(byte) m, (byte) f}, Files.readAllBytes(files.get(f))));
      }
    }
    return seeds.stream().filter(seed -> seed.length < LONGEST_SEED).toList();
  }

  @Override
  public void read(byte[] input, Path folder) throws IOException {
    if (input.length < 2) {
      return;
    }
    FileUtils.copyDirectory(
        FROZEN.resolve(MODELS.get(Math.floorMod(input[0], MODELS.size()))).toFile(),
        folder.toFile(),
        file -> !file.getName().endsWith(".crc"));
    List<Path> files = files(folder);
    Files.write(
        files.get(Math.floorMod(input[1], files.size())),
        Arrays.copyOfRange(input, 2, input.length));
    ModelFormat.describe(
        ModelFormat.read(
            Fixtures.spark(), new org.apache.hadoop.fs.Path(folder.toUri()), Progress.SILENT));
  }
}
