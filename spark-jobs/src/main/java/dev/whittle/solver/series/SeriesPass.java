package dev.whittle.solver.series;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Pass;
import dev.whittle.inference.series.SeriesSketch;
import java.util.ArrayList;
import java.util.List;

/**
 * The pass that averages rows into cells, one for each site and moment.
 *
 * @param limit the most cells that the driver can hold
 */
public record SeriesPass(long limit) implements Pass.Fold<SeriesSketch> {
  /** The pass for one of some fields. */
  public static SeriesPass of(int fields) {
    return new SeriesPass(
        (long)
            Math.min(
                50e6, Runtime.getRuntime().maxMemory() / SeriesSketch.BYTES_PER_CELL / fields));
  }

  @Override
  public Task<SeriesSketch> newTask() {
    List<SeriesSketch> parts = new ArrayList<>();
    return Task.of(
        block -> {
          parts.add(SeriesSketch.of(block));
          // Joining whenever the cells have doubled keeps both the memory and the work in
          // proportion.
          if (parts.stream().mapToLong(part -> part.series().count()).sum()
              > Math.max(500_000, 2L * parts.get(0).series().count())) {
            SeriesSketch joined = checked(SeriesSketch.join(parts));
            parts.clear();
            parts.add(joined);
          }
        },
        () -> checked(SeriesSketch.join(parts)));
  }

  @Override
  public SeriesSketch merge(SeriesSketch first, SeriesSketch second) {
    return checked(first.plus(second));
  }

  private SeriesSketch checked(SeriesSketch sketch) {
    if (sketch.series().count() > limit) {
      throw new BadInputException(
          "The rows have more than %,d different places and times, which is all that the driver can"
              + " hold at %.0f bytes each. Raise --driver-memory, or fit the earliest rows and add"
              + " the rest with update.",
          limit, SeriesSketch.BYTES_PER_CELL);
    }
    return sketch;
  }
}
