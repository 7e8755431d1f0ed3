package dev.whittle.fit;

import dev.whittle.Progress;
import dev.whittle.catalog.Family;
import dev.whittle.catalog.Transform;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.profile.OddValues;
import dev.whittle.distributed.profile.Profile;
import dev.whittle.inference.Parameter;
import dev.whittle.solver.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a fit says of its rows once it has read them: their ranges, and whether they can support the
 * model.
 */
record RowReview(BoundTable table, Settings settings) {
  /** Positions that differ by no more than this, in degrees, are those of a buoy on its mooring. */
  private static final double MOORING = 0.02;

  /** Gives the ranges, and warns of odd values. */
  void ofValues(Profile profile, Progress progress) {
    Design design = table.design();
    Family family = design.response().family();
    List<String> ranges = new ArrayList<>();
    if (!family.isClassifier()) {
      ranges.add(
          range(
              design.blend().adjusts() ? "departures" : "values",
              profile.lowest().firstKey(),
              profile.highest().firstKey()));
    }
    if (table.domain().size().isEmpty()) {
      List<String> columns = place().stream().map(input -> input.range().column()).toList();
      boolean isArray = columns.stream().distinct().count() < columns.size();
      for (int k = 0; k < Math.min(3, columns.size()); k++) {
        String name = columns.get(k) + (isArray ? "[" + k + "]" : "");
        ranges.add(range(name, profile.least(k), profile.most(k)));
      }
    }
    if (!ranges.isEmpty()) {
      progress.info("The rows have %s.", String.join(", ", ranges));
    }
    if (family.hasNoise()) {
      OddValues.report(
          profile,
          family == Family.GAUSSIAN && design.response().transform() != Transform.LOG,
          progress);
    } else if (!family.isClassifier()) {
      OddValues.reportFills(profile, progress);
    }
  }

  /** Warns of positions from which no kernel can be learnt, or that may not be in degrees. */
  void ofPlaces(Profile profile, Progress progress) {
    boolean onGlobe = table.domain().geography().isPresent();
    double extent =
        IntStream.range(0, place().size())
            .mapToDouble(k -> profile.most(k) - profile.least(k))
            .max()
            .orElseThrow();
    if (extent <= (onGlobe ? MOORING : 0) && !settings.learning().isGiven(Parameter.VARIANCE)) {
      progress.warn(
          "All rows are at one place, so they say nothing of how the field varies in space, and its"
              + " sd elsewhere is far too small. Add rows from other places, or give --variance and"
              + " --lengthscale.");
    }
    if (onGlobe
        && extent > 4
        && profile.least(0) >= -Math.PI
        && profile.most(0) <= 2 * Math.PI
        && profile.least(1) >= -Math.PI / 2
        && profile.most(1) <= Math.PI / 2) {
      progress.warn(
          "The positions span just what radians would, but are read as degrees. If they are"
              + " radians, add '(rad)' to their columns' names.");
    }
  }

  /** The coordinates of a place. On the globe, a vector's bearing is none of them. */
  private List<Input> place() {
    List<Input> all = table.domain().locate(table.scalars().reader()).coordinates();
    return table.domain().geography().isPresent() ? all.subList(0, 2) : all;
  }

  private static String range(String name, double from, double to) {
    return name + " from " + show(from) + " to " + show(to);
  }

  private static String show(double value) {
    return new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
