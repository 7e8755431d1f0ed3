package dev.whittle.python;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.Setting;
import dev.whittle.cli.Failure;
import dev.whittle.cli.Main;
import dev.whittle.io.JsonFile;
import dev.whittle.ml.Stages;
import dev.whittle.progress.Meter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/**
 * One call from Python. One Python thread does the work, while another polls for its messages and
 * its progress, so Java never has to call back.
 */
public final class Call implements Progress, AutoCloseable {
  private final Thread worker = Thread.currentThread();
  private final Progress displaced = Stages.progress();
  private final Meter meter = new Meter();
  private final Queue<Map<String, Object>> messages = new ConcurrentLinkedQueue<>();
  private volatile boolean isCancelled;

  private Call() {}

  /** Begins a call on this thread. Until it is closed, the stages send their messages here. */
  public static Call open(SparkSession spark) {
    Call call = new Call();
    call.meter.watch(spark.sparkContext());
    Stages.listen(call);
    return call;
  }

  /** Runs a command, and returns the JSON that it prints, or else nothing. */
  public String command(List<String> arguments) {
    StringBuilder results = new StringBuilder();
    if (!Main.execute(
        Main.commands(), results::append, this, meter, arguments.toArray(String[]::new))) {
      throw new BadInputException("Give a command.");
    }
    return results.toString();
  }

  @Override
  public String name(Setting setting) {
    return Failure.flag(setting);
  }

  @Override
  public void report(Level level, String message) {
    if (isCancelled && Thread.currentThread().equals(worker)) {
      throw new CancellationException();
    }
    meter.mark();
    messages.add(Map.of("isWarning", level == Level.WARNING, "text", message));
  }

  /**
   * As JSON, the {@code messages} since the last poll, and the present {@code step} if it is a long
   * one.
   */
  public synchronized String poll() {
    ObjectNode json = JsonFile.object();
    json.set(
        "messages",
        JsonFile.tree(Stream.generate(messages::poll).takeWhile(Objects::nonNull).toList()));
    meter
        .read()
        .ifPresent(
            step ->
                json.putObject("step")
                    .put("seconds", step.seconds())
                    .put("done", step.done())
                    .put("tasks", step.tasks())
                    .put("words", step.words()));
    return json.toString();
  }

  /** Has the work end at its next message. Any thread may call this. */
  public void cancel() {
    isCancelled = true;
  }

  @Override
  public void close() {
    Stages.listen(displaced);
  }
}
