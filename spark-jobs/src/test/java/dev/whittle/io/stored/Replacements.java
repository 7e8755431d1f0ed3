package dev.whittle.io.stored;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.io.Locations;
import dev.whittle.model.FittedModel;
import dev.whittle.store.ModelFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Replaces a model again and again while two readers poll it. */
public final class Replacements {
  private static final Configuration HADOOP = Fixtures.spark().sparkContext().hadoopConfiguration();

  private Replacements() {}

  private static FittedModel read(String path) {
    return ModelFormat.read(Fixtures.spark(), Locations.resolve(path, HADOOP), Progress.SILENT);
  }

  /**
   * Each model's number is in its description, and its arrays show whether that is odd. Each reader
   * pauses for some milliseconds between reads.
   */
  public static void run(String path, int count, int pause)
      throws InterruptedException, ExecutionException {
    List<FittedModel> models =
        Stream.of("harmonics", "graph-full")
            .map(name -> read("src/test/resources/frozen/v2/" + name))
            .toList();
    Output output = Output.claim(path, true, List.of(), HADOOP);
    IntConsumer write =
        number -> {
          FittedModel model = models.get(number % 2);
          output.write(
              staged ->
                  ModelFormat.write(
                      model.with(model.provenance().withInput("" + number)), staged, HADOOP));
        };
    IntSupplier poll =
        () -> {
          FittedModel model = read(path);
          int number = Integer.parseInt(model.provenance().source().input());
          assertThat(arrays(model)).isEqualTo(arrays(models.get(number % 2)));
          return number;
        };
    write.accept(0);
    AtomicBoolean writing = new AtomicBoolean(true);
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      List<Future<List<Integer>>> readers =
          Stream.generate(
                  () ->
                      threads.submit(
                          () -> {
                            List<Integer> seen = new ArrayList<>();
                            while (writing.get()) {
                              seen.add(poll.getAsInt());
                              Thread.sleep(pause);
                            }
                            return seen;
                          }))
              .limit(2)
              .toList();
      IntStream.rangeClosed(1, count).forEach(write);
      writing.set(false);
      for (Future<List<Integer>> reader : readers) {
        assertThat(reader.get()).isSorted();
        assertThat(Set.copyOf(reader.get())).hasSizeGreaterThan(2);
      }
    } finally {
      writing.set(false);
      threads.shutdown();
    }
    assertThat(poll.getAsInt()).isEqualTo(count);
  }

  private static List<String> arrays(FittedModel model) {
    return List.of(
        model.domain().name(), Arrays.toString(model.summary().totals().moments().toArray()));
  }
}
