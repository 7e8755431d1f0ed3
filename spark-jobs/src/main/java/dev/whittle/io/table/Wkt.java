package dev.whittle.io.table;

import dev.whittle.graph.road.Network;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Places as well-known text, in degrees. */
public final class Wkt {
  private Wkt() {}

  /** The point or the lines of a network's site, or null if it has no place. */
  public static @Nullable String ofSite(Network network, int site) {
    if (network.onNodes()) {
      double[] position = network.position(site);
      return Double.isNaN(position[0]) ? null : "POINT " + list(position);
    }
    List<String> lines = network.shapes(site).stream().map(Wkt::list).toList();
    return switch (lines.size()) {
      case 0 -> null;
      case 1 -> "LINESTRING " + lines.get(0);
      default -> "MULTILINESTRING (" + String.join(", ", lines) + ")";
    };
  }

  private static String list(double[] lonLats) {
    return IntStream.range(0, lonLats.length / 2)
        .mapToObj(i -> lonLats[2 * i] + " " + lonLats[2 * i + 1])
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
