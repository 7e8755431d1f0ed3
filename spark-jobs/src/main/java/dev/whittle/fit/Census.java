package dev.whittle.fit;

import dev.whittle.BadInputException;
import dev.whittle.catalog.Family;
import dev.whittle.design.Design;
import dev.whittle.distributed.Pass;
import dev.whittle.space.Channels;
import dev.whittle.space.Mergeable;
import dev.whittle.space.RowSample;
import dev.whittle.space.Totals;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a first look at the rows finds.
 *
 * @param totals those of the values themselves
 * @param values some of the distinct values: all of them, if they are classes
 */
record Census(Totals totals, RowSample probes, Set<Double> values) implements Mergeable<Census> {
  private static final int PROBES = 2000;
  private static final int MOST_VALUES = 65;

  static Pass.Fold<Census> fold() {
    return Pass.Fold.of(
        () -> {
          Channels channels = new Channels(true);
          RowSample probes = new RowSample(PROBES);
          Set<Double> values = new HashSet<>();
          return Pass.Fold.Task.of(
              block -> {
                channels.add(block.withCovariates());
                probes.add(block);
                for (int i = 0; i < block.count() && values.size() < MOST_VALUES; i++) {
                  values.add(block.values()[i]);
                }
              },
              () -> new Census(channels.totals().orElseThrow(), probes, values));
        });
  }

  @Override
  public Census plus(Census other) {
    return new Census(
        totals.plus(other.totals),
        probes.plus(other.probes),
        Stream.concat(values.stream(), other.values.stream())
            .distinct()
            .limit(MOST_VALUES)
            .collect(Collectors.toSet()));
  }

  @Override
  public Census times(double share) {
    return new Census(totals.times(share), probes, values);
  }

  /** Refuses values from which an estimated constant would run off without limit. */
  void requireVariety(Design design) {
    List<String> classes = design.labels().names();
    Optional<String> absent =
        IntStream.range(0, classes.size())
            .filter(k -> !values.contains((double) k))
            .mapToObj(classes::get)
            .findFirst();
    if (absent.isPresent()) {
      throw new BadInputException(
          "No usable row has the class '%s', so its level cannot be estimated. Add such rows, or"
              + " give --mean zero.",
          absent.get());
    }
    if (design.response().family() == Family.POISSON && values.size() == 1) {
      throw new BadInputException(
          "Every count is %.0f, so there is no variation to learn from. Add rows, or give --mean"
              + " zero.",
          totals.mean());
    }
  }
}
