package dev.whittle.inference.series;

import dev.whittle.inference.Hyperparameters;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The covariance of the model over time: the sum of its parts, and the noise. */
public record SeriesKernel(Hyperparameters values, List<Part> parts) implements Serializable {
  /** The kernel that some hyperparameters give, with cycles of these periods. */
  public static SeriesKernel of(Hyperparameters values, List<Double> periods) {
    List<Part> parts = new ArrayList<>();
    Part.of(Part.PASSING, values, TimeKernel.Passing::new).ifPresent(parts::add);
    Part.of(Part.SLOW, values, TimeKernel.Passing::new).ifPresent(parts::add);
    Part.of(Part.LASTING, values, scale -> new TimeKernel.Lasting()).ifPresent(parts::add);
    for (int k = 0; k < periods.size(); k++) {
      double period = periods.get(k);
      Part.of(Part.cycle(k), values, scale -> TimeKernel.Cycle.of(period, scale))
          .ifPresent(parts::add);
    }
    return new SeriesKernel(values, List.copyOf(parts));
  }

  public double noise() {
    return values.noise();
  }

  public List<TimeKernel.Cycle> cycles() {
    return kernels(TimeKernel.Cycle.class).toList();
  }

  /** The longest time scale of a passing part. */
  public double longestMemory() {
    return kernels(TimeKernel.Passing.class)
        .mapToDouble(TimeKernel.Passing::scale)
        .max()
        .orElseThrow();
  }

  /** The variance by which the passing parts at a site differ, halved, over some time. */
  public double lossOver(double time) {
    double loss = 0;
    for (Part part : parts) {
      loss +=
          part.time() instanceof TimeKernel.Passing passing
              ? part.total() * (1 - passing.over(time))
              : 0;
    }
    return loss;
  }

  private <K extends TimeKernel> Stream<K> kernels(Class<K> kind) {
    return parts.stream().map(Part::time).filter(kind::isInstance).map(kind::cast);
  }

  /** The average variance of the passing parts. */
  public double passing() {
    return lossOver(Double.POSITIVE_INFINITY);
  }
}
