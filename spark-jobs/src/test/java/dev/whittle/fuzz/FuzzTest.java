package dev.whittle.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FuzzTest {
  private static final Path FINDINGS = Path.of("src/test/resources/fuzz");

  @TempDir Path folder;

  static Set<String> parsers() {
    return new TreeSet<>(Fuzz.TARGETS.keySet());
  }

  static List<Path> findings() throws IOException {
    try (Stream<Path> files = Files.walk(FINDINGS)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("parsers")
  void mostSeedsAreReadWhole(String parser) throws IOException {
    Target target = Fuzz.TARGETS.get(parser);
    List<Optional<String>> refusals = new ArrayList<>();
    for (byte[] seed : target.seeds()) {
      refusals.add(Fuzz.refusal(target, seed, folder));
    }
    assertThat(refusals)
        .filteredOn(Optional::isEmpty)
        .as(refusals.toString())
        .hasSizeGreaterThan(refusals.size() / 2);
  }

  /** Each once gave a failure that was no refusal. */
  @ParameterizedTest
  @MethodSource("findings")
  void whatTheFuzzerFoundIsReadOrRefused(Path finding) {
    Target target = Fuzz.TARGETS.get(finding.getParent().getFileName().toString());
    assertThatCode(() -> Fuzz.refusal(target, Files.readAllBytes(finding), folder))
        .doesNotThrowAnyException();
  }
}
