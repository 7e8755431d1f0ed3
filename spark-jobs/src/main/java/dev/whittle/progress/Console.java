package dev.whittle.progress;

import dev.whittle.Progress;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** A command's messages, and under them its {@link Meter}. Thread-safe. */
public final class Console implements Progress, AutoCloseable {
  private static final int POLL_MILLISECONDS = 200;
  private static final int LOG_SECONDS = 10;
  private static final int BAR_WIDTH = 24;

  private final PrintWriter err;
  private final Meter meter;
  private final boolean isTerminal;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  /** The bar that is on the last line, or empty. */
  private String bar = "";

  /** How many lines the log has had of the present step. */
  private long logged;

  Console(PrintWriter err, Meter meter, boolean isTerminal) {
    this.err = err;
    this.meter = meter;
    this.isTerminal = isTerminal;
  }

  /**
   * Starts to show a meter. A terminal gets a bar that is redrawn, and a log a line every ten
   * seconds.
   */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static Console open(PrintWriter err, Meter meter, boolean isTerminal) {
    Console console = new Console(err, meter, isTerminal);
    console.timer.scheduleWithFixedDelay(
        console::poll, POLL_MILLISECONDS, POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
    return console;
  }

  /**
   * Whether standard error is a terminal. Java cannot tell that of one stream, so bin/whittle says.
   */
  @SuppressWarnings("SystemConsoleNull")
  public static boolean isTerminal() {
    return Optional.ofNullable(System.getProperty("whittle.terminal"))
        .map(Boolean::valueOf)
        .orElseGet(() -> System.console() != null);
  }

  synchronized void poll() {
    if (timer.isShutdown()) {
      return;
    }
    Optional<Meter.Reading> reading = meter.read();
    long due = reading.map(own -> (long) own.seconds() / LOG_SECONDS).orElse(0L);
    if (isTerminal) {
      draw(reading.map(Console::bar).orElse(""));
    } else if (due > logged) {
      err.println("  " + reading.orElseThrow().words());
    }
    logged = due;
  }

  private static String bar(Meter.Reading reading) {
    if (reading.tasks() == 0) {
      return reading.words();
    }
    int filled = (int) Math.min(BAR_WIDTH, (long) BAR_WIDTH * reading.done() / reading.tasks());
    return "[" + "#".repeat(filled) + ".".repeat(BAR_WIDTH - filled) + "] " + reading.words();
  }

  private void draw(String text) {
    if (!text.equals(bar)) {
      // The escape sequences keep a long bar from wrapping, and clear the rest of its line.
      err.print("\r\033[?7l" + text + "\033[K\033[?7h");
      err.flush();
      bar = text;
    }
  }

  @Override
  public void report(Level level, String message) {
    print(err, level == Level.WARNING ? "warning: " + message : message);
  }

  /** Prints a line to a stream that may be the same terminal as the bar's. */
  public synchronized void print(PrintWriter stream, String line) {
    draw("");
    meter.mark();
    stream.println(line);
  }

  @Override
  public synchronized void close() {
    timer.shutdown();
    draw("");
  }
}
