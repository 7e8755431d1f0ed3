package dev.whittle;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** How exceptions and listeners name the settings among their arguments. */
class SettingTest {
  static final Function<Setting, String> FLAGS = setting -> "--" + setting.key();

  /** A listener that adds each message to a list. */
  static Progress listener(Function<Setting, String> naming, List<String> heard) {
    return new Progress() {
      @Override
      public void report(Level level, String message) {
        heard.add(message);
      }

      @Override
      public String name(Setting setting) {
        return naming.apply(setting);
      }
    };
  }

  @Test
  void onlyPlainWordsThatOpenAMessageGetACapital() {
    var error = new BadInputException("%s exceeds %s.", Setting.TIME_RANK, Setting.RANK);
    assertThat(error).hasMessage("Time rank exceeds rank.");
    assertThat(error.message(FLAGS)).isEqualTo("--time-rank exceeds --rank.");
    assertThat(error.message(Setting::key)).startsWith("time-rank");
  }

  @Test
  void nestedExceptionsShareTheNaming() {
    var inner = new BadInputException("Lower %s by 5%%.", Setting.NOISE);
    var outer = new BadInputException("%s: %s", "a%d.csv", new BadInputException("%s", inner));
    assertThat(outer).hasMessage("a%d.csv: Lower the noise by 5%.");
    assertThat(outer.message(FLAGS)).isEqualTo("a%d.csv: Lower --noise by 5%.");
  }

  @Test
  void anExceptionSurvivesSerialisationWhateverItsArguments() throws Exception {
    StringBuilder changing = new StringBuilder("before");
    var error =
        new BadInputException(
            "%s %s %s %,d %.1f %b %tY %s",
            Optional.of(1),
            changing,
            null,
            1234L,
            BigDecimal.TEN,
            false,
            LocalDate.of(2001, 2, 3),
            new BadInputException("%s %s", Optional.empty(), Setting.RANK));
    changing.append(" and after");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(error);
    }
    var read =
        (BadInputException)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    String start = "Optional[1] before null 1,234 10.0 false 2001 Optional.empty ";
    assertThat(read).hasMessage(start + "rank");
    assertThat(read.message(FLAGS)).isEqualTo(start + "--rank");
  }

  @Test
  void aListenerNamesSettingsOrGetsPlainWords() {
    List<String> heard = new ArrayList<>();
    for (Progress progress :
        List.<Progress>of((level, message) -> heard.add(message), listener(FLAGS, heard))) {
      progress.info("Using %s %,d.", Setting.RANK, 4096);
      progress.warn("Give %s.", Setting.NOISE_RATIO);
    }
    assertThat(heard)
        .containsExactly(
            "Using rank 4,096.",
            "Give the noise ratio.",
            "Using --rank 4,096.",
            "Give --noise-ratio.");
  }

  /** A class file holds its string constants as text, with ASCII unchanged. */
  @Test
  void noClassHoldsACommandLineFlag() throws Exception {
    Path root = Path.of(Setting.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (Stream<Path> files = Files.walk(root)) {
      assertThat(files.filter(file -> file.toString().endsWith(".class")))
          .hasSizeGreaterThan(100)
          .allSatisfy(file -> assertThat(flagsIn(file)).as("%s", file).isEmpty());
    }
  }

  private static List<String> flagsIn(Path file) throws IOException {
    return Pattern.compile("--([a-z]{2}[a-z-]*|%s)")
        .matcher(Files.readString(file, StandardCharsets.ISO_8859_1))
        .results()
        .map(MatchResult::group)
        .toList();
  }
}
