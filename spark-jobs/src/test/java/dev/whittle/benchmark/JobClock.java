package dev.whittle.benchmark;

import dev.whittle.distributed.Phase;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;

/** A listener that writes when each of Spark's jobs ran among a command's messages. */
public final class JobClock extends SparkListener {
  private static final String MARK = "job-clock\t";

  private final Map<Integer, SparkListenerJobStart> started = new HashMap<>();

  /** One job, in seconds. */
  record Span(String description, double start, double end) {}

  @Override
  public void onJobStart(SparkListenerJobStart job) {
    started.put(job.jobId(), job);
  }

  @Override
  public void onJobEnd(SparkListenerJobEnd job) {
    SparkListenerJobStart start = started.remove(job.jobId());
    System.err.println(
        MARK
            + start.properties().getProperty(Phase.PROPERTY)
            + "\t"
            + start.time()
            + "\t"
            + job.time());
  }

  /** The jobs that some messages tell of, in order. */
  static List<Span> spans(String messages) {
    List<Span> spans = new ArrayList<>();
    for (String line : messages.lines().filter(own -> own.startsWith(MARK)).toList()) {
      String[] cells = line.split("\t");
      spans.add(new Span(cells[1], Long.parseLong(cells[2]) / 1e3, Long.parseLong(cells[3]) / 1e3));
    }
    spans.sort(Comparator.comparingDouble(Span::start));
    return spans;
  }
}
