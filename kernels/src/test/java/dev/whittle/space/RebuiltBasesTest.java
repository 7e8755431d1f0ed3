package dev.whittle.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A stored model keeps coefficients but not these bases, so they must be the same in every release
 * and on every machine. A new space adds lines to the table, and no line ever changes.
 */
class RebuiltBasesTest {
  private static final Path FROZEN = Path.of("src/test/resources/rebuilt-bases.csv");

  @Test
  void areWhatTheFirstReleaseBuilt() throws IOException {
    assertFrozen(RebuiltBases.table());
  }

  @Test
  void areTheSameWithAnotherBlasAndOtherElementaryFunctions(@TempDir Path folder)
      throws IOException, InterruptedException {
    Path absent = folder.resolve("absent.so");
    Path errors = folder.resolve("errors");
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+IgnoreUnrecognizedVMOptions",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:-UseLibmIntrinsic",
                "-XX:TieredStopAtLevel=1",
                "-Ddev.ludovic.netlib.blas.nativeLibPath=" + absent,
                "-Ddev.ludovic.netlib.lapack.nativeLibPath=" + absent,
                "-cp",
                System.getProperty("java.class.path"),
                RebuiltBases.class.getName())
            .redirectError(errors.toFile())
            .start();
    List<String> lines = java.inputReader().lines().toList();
    assertThat(java.waitFor()).as(Files.readString(errors)).isZero();
    assertThat(lines.get(0)).as("BLAS is native").isEqualTo("false");
    assertFrozen(lines.subList(1, lines.size()));
  }

  private static void assertFrozen(List<String> table) throws IOException {
    List<String> frozen = Files.readAllLines(FROZEN);
    assertThat(table).hasSameSizeAs(frozen);
    for (int line = 0; line < frozen.size(); line++) {
      assertThat(numbers(table.get(line)))
          .as(frozen.get(line))
          .containsExactly(numbers(frozen.get(line)), within(1e-6));
    }
  }

  private static double[] numbers(String line) {
    return Arrays.stream(line.split(",")).skip(1).mapToDouble(Double::parseDouble).toArray();
  }
}
