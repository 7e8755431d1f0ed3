package dev.whittle.progress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.Progress;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Progress on a clock that the test sets. */
class ConsoleTest {
  private final StringWriter shown = new StringWriter();
  private double now;
  private final Meter meter = new Meter(() -> now);

  private Console console(boolean isTerminal) {
    return new Console(new PrintWriter(shown, true), meter, isTerminal);
  }

  private void at(double seconds, int stage, int done) {
    now = seconds;
    meter.watch(() -> Optional.of(new Meter.Stage(stage, done, 4)));
  }

  private Optional<String> words(double seconds, int stage, int done) {
    at(seconds, stage, done);
    return meter.read().map(Meter.Reading::words);
  }

  @Test
  void theTimeLeftFollowsThePaceAndCountsDownBetweenTasks() {
    assertThat(words(0, 1, 0)).isEmpty();
    assertThat(words(5, 1, 0)).hasValue("0 of 4 tasks done after 0:05");
    assertThat(words(30, 1, 1)).hasValue("1 of 4 tasks done after 0:30, about 1:30 left");
    assertThat(words(40, 1, 1)).hasValue("1 of 4 tasks done after 0:40, about 1:20 left");
    assertThat(words(3700, 1, 1)).hasValue("1 of 4 tasks done after 1:01:40, about 0:00 left");
    assertThat(words(3701, 2, 0)).as("a stage that has just begun").isEmpty();
  }

  @Test
  void aMessageBeginsANewStepOfTheDriver() {
    now = 70;
    assertThat(meter.read().map(Meter.Reading::words)).hasValue("Working on the driver for 1:10");
    meter.mark();
    assertThat(meter.read()).isEmpty();
  }

  @Test
  void aLogGetsAPlainLineEveryTenSeconds() {
    try (Console log = console(false)) {
      for (int second = 0; second <= 25; second++) {
        at(second, 1, second / 10);
        log.poll();
      }
    }
    assertThat(shown.toString().lines())
        .containsExactly(
            "  1 of 4 tasks done after 0:10, about 0:30 left",
            "  2 of 4 tasks done after 0:20, about 0:20 left");
  }

  @Test
  void aTerminalsBarMakesWayForAMessageAndIsGoneAtTheEnd() {
    try (Console terminal = console(true)) {
      at(0, 1, 0);
      terminal.poll();
      at(2, 1, 2);
      terminal.poll();
      terminal.report(Progress.Level.WARNING, "Careful.");
      terminal.poll();
    }
    String bar = "[############............] 2 of 4 tasks done after 0:02, about 0:02 left";
    assertThat(shown.toString().replaceAll("\033\\[(\\?7[lh]|K)", "").split("\r", -1))
        .containsExactly("", bar, "warning: Careful." + System.lineSeparator(), bar, "");
  }
}
