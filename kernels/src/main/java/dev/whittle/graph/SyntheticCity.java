package dev.whittle.graph;

import dev.whittle.Progress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A synthetic street network of about three thousand junctions: a warped grid that thins toward its
 * edge, with arterials, two diagonal avenues, parks, and a river that only arterials cross. It is
 * connected, about 8 km across, and lies in the open sea at 0° N, 0° E.
 */
public final class SyntheticCity {
  private static final int HALF = 34;
  private static final int SIDE = 2 * HALF + 1;
  private static final int ARTERIAL_SPACING = 8;
  private static final double BLOCK_DEGREES = Math.toDegrees(115 / Earth.RADIUS_METRES);

  private record Street(int from, int to, boolean arterial) {}

  private final SplittableRandom random;
  private final double[] phases;
  private final double[] lonLats = new double[2 * SIDE * SIDE];
  private final Graph graph;
  private final BitSet arterials = new BitSet();

  private SyntheticCity(long seed) {
    random = new SplittableRandom(seed);
    phases = random.doubles(8, 0, 2 * Math.PI).toArray();
    for (int cell = 0; cell < SIDE * SIDE; cell++) {
      place(cell);
    }
    List<Street> streets = layOut();
    Graph whole = assemble(streets);
    int[] components = GraphOperators.components(whole);
    int[] sizes = new int[components.length];
    int largest = 0;
    for (int component : components) {
      largest = ++sizes[component] > sizes[largest] ? component : largest;
    }
    int kept = largest;
    streets.removeIf(street -> components[whole.nodes().indexOf(street.from)] != kept);
    graph = assemble(streets);
    for (Street street : streets) {
      Ids ids = graph.nodes();
      arterials.set(
          graph.segment(ids.indexOf(street.from), ids.indexOf(street.to)), street.arterial);
    }
  }

  /** The same seed gives the same city. */
  public static SyntheticCity generate(long seed) {
    return new SyntheticCity(seed);
  }

  /** The streets, with positions and lengths in metres. */
  public Graph graph() {
    return graph;
  }

  /** Whether a segment of {@link #graph} is a main road. */
  public boolean isArterial(int segment) {
    return arterials.get(segment);
  }

  private void place(int cell) {
    int x = cell % SIDE - HALF;
    int y = cell / SIDE - HALF;
    double jitter = 0.04 + 0.2 * Math.hypot(x, y) / HALF;
    double east = x + 1.8 * Math.sin(y / 11.0 + phases[0]) + jitter * random.nextDouble(-1, 1);
    double north = y + 1.8 * Math.sin(x / 13.0 + phases[1]) + jitter * random.nextDouble(-1, 1);
    lonLats[2 * cell] = BLOCK_DEGREES * (0.97 * east - 0.24 * north);
    lonLats[2 * cell + 1] = BLOCK_DEGREES * (0.24 * east + 0.97 * north);
  }

  /** How many blocks north of the river a junction lies. */
  private double bank(int x, int y) {
    return y + 6 - 5 * Math.sin(x / 9.0 + phases[2]) - 1.2 * Math.sin(x / 4.0 + phases[3]);
  }

  private boolean isTown(int x, int y) {
    double angle = Math.atan2(y, x);
    double edge =
        0.9 + 0.06 * Math.sin(3 * angle + phases[4]) + 0.04 * Math.sin(7 * angle + phases[5]);
    return Math.hypot(x, y) < HALF * edge;
  }

  private boolean isBuilt(int x, int y) {
    boolean park = Math.sin(x / 5.0 + phases[6]) * Math.sin(y / 6.5 + phases[7]) > 0.93;
    return !park && Math.abs(bank(x, y)) > 1.2;
  }

  private List<Street> layOut() {
    List<Street> streets = new ArrayList<>();
    for (int y = -HALF; y < HALF; y++) {
      for (int x = -HALF; x < HALF; x++) {
        propose(streets, x, y, x + 1, y, y % ARTERIAL_SPACING == 0);
        propose(streets, x, y, x, y + 1, x % ARTERIAL_SPACING == 0);
        if (x == y && y >= 0) {
          propose(streets, x, y, x + 1, y + 1, true);
          propose(streets, -x, y, -x - 1, y + 1, true);
        }
      }
    }
    return streets;
  }

  private void propose(List<Street> streets, int x, int y, int toX, int toY, boolean arterial) {
    boolean dry = isBuilt(x, y) && isBuilt(toX, toY) && bank(x, y) * bank(toX, toY) > 0;
    boolean alongRiver =
        y == toY && Math.min(Math.abs(bank(x, y)), Math.abs(bank(toX, toY))) <= 1.2;
    boolean missing = random.nextDouble() < 0.03 + 0.25 * Math.pow(Math.hypot(x, y) / HALF, 2);
    if (isTown(x, y) && isTown(toX, toY) && (arterial ? !alongRiver : dry && !missing)) {
      int from = (y + HALF) * SIDE + x + HALF;
      streets.add(new Street(from, (toY + HALF) * SIDE + toX + HALF, arterial));
    }
  }

  private Graph assemble(List<Street> streets) {
    GraphBuilder builder = new GraphBuilder();
    for (Street street : streets) {
      int a = 2 * street.from;
      int b = 2 * street.to;
      int from = builder.node(street.from);
      int to = builder.node(street.to);
      builder.position(from, lonLats[a], lonLats[a + 1]);
      builder.position(to, lonLats[b], lonLats[b + 1]);
      builder.edge(
          from,
          to,
          Double.NaN,
          Earth.length(lonLats[a], lonLats[a + 1], lonLats[b], lonLats[b + 1]));
    }
    return builder.build(Progress.SILENT);
  }
}
