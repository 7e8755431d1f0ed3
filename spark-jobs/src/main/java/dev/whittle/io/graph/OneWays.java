package dev.whittle.io.graph;

import dev.whittle.Progress;
import dev.whittle.graph.EdgeDetails;
import dev.whittle.io.csv.Cells;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Reads a column that says which roads are one-way. */
final class OneWays {
  private static final Set<String> FORWARD =
      Set.of("yes", "y", "true", "1", "1.0", "ft", "forward");
  private static final Set<String> BACKWARD = Set.of("-1", "-1.0", "tf", "reverse", "backward");
  private static final Set<String> BOTH =
      Set.of("", "no", "n", "false", "0", "0.0", "b", "tw", "both", "reversible", "alternating");

  private final EdgeDetails details;

  /** The edges that have a bare T or F, and whether it is T. */
  private final Map<Integer, Boolean> letters = new HashMap<>();

  private final Set<String> unknown = new TreeSet<>();
  private boolean hasLetterB;

  OneWays(EdgeDetails details) {
    this.details = details;
  }

  /** The direction that a word means, if it is a usual one. */
  static Optional<EdgeDetails.Direction> direction(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    return FORWARD.contains(word)
        ? Optional.of(EdgeDetails.Direction.FORWARD)
        : BACKWARD.contains(word)
            ? Optional.of(EdgeDetails.Direction.BACKWARD)
            : BOTH.contains(word) || Cells.isMissing(text)
                ? Optional.of(EdgeDetails.Direction.BOTH)
                : Optional.empty();
  }

  void set(int edge, String text) {
    hasLetterB |= text.equalsIgnoreCase("b");
    if (text.matches("[TtFf]")) {
      letters.put(edge, text.equalsIgnoreCase("t"));
      return;
    }
    Optional<EdgeDetails.Direction> direction = direction(text);
    if (direction.isEmpty()) {
      unknown.add(text);
    }
    details.direction(edge, direction.orElse(EdgeDetails.Direction.BOTH));
  }

  /**
   * T and F are true and false. But beside B, for both, Geofabrik's shapefiles mean backward and
   * forward by them.
   */
  void finish(Progress progress) {
    letters.forEach(
        (edge, isT) ->
            details.direction(
                edge,
                hasLetterB
                    ? (isT ? EdgeDetails.Direction.BACKWARD : EdgeDetails.Direction.FORWARD)
                    : (isT ? EdgeDetails.Direction.FORWARD : EdgeDetails.Direction.BOTH)));
    if (!unknown.isEmpty()) {
      progress.warn(
          "Roads whose oneway is one of %s are taken as two-way. Write yes, no or -1.",
          unknown.stream().limit(5).toList());
    }
  }
}
