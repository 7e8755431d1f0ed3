package dev.whittle.graph.road;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * OpenStreetMap's classes of road, from the most important. A slip road has the class of the road
 * that it serves.
 */
public enum RoadClass {
  MOTORWAY(110),
  TRUNK(90),
  PRIMARY(70),
  SECONDARY(60),
  TERTIARY(50),
  UNCLASSIFIED(40),
  RESIDENTIAL(30),
  LIVING_STREET(10),
  SERVICE(20),
  /** Any other text, or none. */
  OTHER(50);

  private static final String SLIP = "_link";
  private static final Map<String, RoadClass> BY_TAG =
      Arrays.stream(values())
          .collect(Collectors.toMap(kind -> kind.name().toLowerCase(Locale.ROOT), kind -> kind));

  private final double usualLimit;

  RoadClass(double usualLimit) {
    this.usualLimit = usualLimit;
  }

  /** The class of a {@code highway} tag. */
  public static RoadClass of(@Nullable String tag) {
    String bare = tag == null ? "" : tag.toLowerCase(Locale.ROOT).replace(SLIP, "");
    return bare.equals("road") ? UNCLASSIFIED : BY_TAG.getOrDefault(bare, OTHER);
  }

  /** A speed limit in km/h, for a network that states none in this class. */
  double usualLimit() {
    return usualLimit;
  }

  /** How many classes are more important. */
  @SuppressWarnings("EnumOrdinal")
  public int rank() {
    return ordinal();
  }

  /** The one of some tags that is most like another, if any is in the same class or the next. */
  public static Optional<String> nearest(String tag, List<String> among) {
    ToDoubleFunction<String> distance =
        other ->
            Math.abs(of(other).rank() - of(tag).rank())
                + (other.endsWith(SLIP) == tag.endsWith(SLIP) ? 0 : 0.5);
    return among.stream()
        .filter(
            other -> of(tag) != OTHER && of(other) != OTHER && distance.applyAsDouble(other) < 2)
        .min(Comparator.comparingDouble(distance));
  }
}
