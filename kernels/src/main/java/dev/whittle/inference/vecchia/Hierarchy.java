package dev.whittle.inference.vecchia;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Nearest;
import dev.whittle.inference.local.Workers;
import dev.whittle.space.Barrier;
import dev.whittle.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Puts cells in order from coarse to fine, and places knots in the gaps.
 *
 * <p>Each level has a spacing, √2 times finer than the last. It takes every cell that lies at least
 * that far from all nodes so far, in an order that depends only on the cells' places. So two tiles
 * agree where they overlap, except near their edges.
 *
 * <p>A point in a gap cannot be conditioned on all the cells along the gap's edge. Knots carry what
 * those know: a level adds one wherever it has no node, but many cells lie within a few spacings.
 * The knots' spacing therefore grows with their distance from the data.
 */
public final class Hierarchy {
  /** A knot needs cells within this many spacings, on a line or a surface. */
  private static final double KNOT_REACH = 6;

  /**
   * The same in three dimensions, where that costs far more knots. There only every second level
   * has any.
   */
  private static final double SOLID_KNOT_REACH = 3.5;

  /**
   * A knot keeps this many squared spacings from every cell, so that the chance voids among
   * scattered cells get none.
   */
  private static final double CLEARANCE = 1.5;

  /** Knots multiply with the dimension, while gaps lose their meaning. */
  private static final int MOST_KNOT_DIMENSIONS = 3;

  /** No knots are placed where the correlation with the data is below this. */
  private static final double FAINT = 0.01;

  private final FieldPlan plan;
  private final Workers workers;
  private final double knotReach;
  private final int knotCells;
  private final Points cells;
  private final CellTree tree;

  /** The squared distance from each cell to the nearest node, where that is below the spacing. */
  private final double[] nearest;

  private final List<Nodes> levels = new ArrayList<>();
  private final List<Nodes> withoutCells = new ArrayList<>();
  private int[] unplaced;

  /** The nodes that had enough cells around them at the last level of knots, and all since. */
  private final List<Nodes> seeds = new ArrayList<>();

  private Hierarchy(FieldPlan plan, Nodes leading, Points cells, Workers workers) {
    this.plan = plan;
    this.workers = workers;
    this.knotReach = plan.embedding().dimension() < 3 ? KNOT_REACH : SOLID_KNOT_REACH;
    this.knotCells = (int) (plan.knotCells() * knotReach * knotReach);
    this.cells = cells;
    this.tree = new CellTree(cells, plan.metric(), workers);
    this.unplaced = Seeds.shuffled(cells);
    nearest = new double[cells.count()];
    Arrays.fill(nearest, Double.POSITIVE_INFINITY);
    addKnots(leading);
    if (leading.count() > 0) {
      CellTree given = new CellTree(leading.points(), plan.metric());
      workers.chunks(
          cells.count(),
          (from, to) -> {
            Nearest one = new Nearest(1);
            for (int k = from; k < to; k++) {
              given.search(cells, tree.inOrder(k), CellTree.Filter.before(leading.count()), one);
              nearest[tree.inOrder(k)] = one.farthest();
            }
          });
    }
  }

  /** Some nodes that are given, followed by every cell and the knots. */
  public static Nodes of(FieldPlan plan, Nodes leading, Points cells, Workers workers) {
    return new Hierarchy(plan, leading, cells, workers).build();
  }

  private Nodes build() {
    double range = Math.pow(plan.kernel().range(plan.metric(), FAINT), 2);
    boolean knots =
        plan.embedding().dimension() <= MOST_KNOT_DIMENSIONS && cells.count() > plan.neighbours();
    // Spacings are squared, and are powers of two, so that every tile has the same levels.
    int level = 2 + Math.getExponent(Math.max(range, diameter()));
    for (; unplaced.length > 0; level--) {
      double spacing = level < -200 ? 0 : Math.scalb(1.0, level);
      placeCells(spacing);
      if (knots && spacing <= range && (plan.embedding().dimension() < 3 || level % 2 == 0)) {
        knots = placeKnots(spacing, range);
      }
    }
    return Nodes.join(levels);
  }

  private double diameter() {
    return IntStream.range(0, cells.count())
        .mapToDouble(cell -> tree.distance(cells, 0, cell))
        .max()
        .orElse(0);
  }

  private void add(Nodes nodes) {
    levels.add(nodes);
    seeds.add(nodes);
  }

  private void addKnots(Nodes knots) {
    add(knots);
    withoutCells.add(knots);
  }

  private void placeCells(double spacing) {
    IntStream.Builder placed = IntStream.builder();
    int left = 0;
    for (int cell : unplaced) {
      if (nearest[cell] >= spacing) {
        placed.add(cell);
        cover(cells, cell, spacing);
      } else {
        unplaced[left++] = cell;
      }
    }
    unplaced = Arrays.copyOf(unplaced, left);
    int[] chosen = alongCurve(cells, placed.build().toArray(), spacing);
    add(Nodes.of(cells.select(chosen), spacing, chosen));
  }

  /**
   * Some points along a Z-curve through blocks of a few spacings, so that neighbours lie near each
   * other in memory.
   */
  private int[] alongCurve(Points points, int[] chosen, double spacing) {
    int dimension = points.dimension();
    double side = 4 * Math.sqrt(spacing);
    long[] keys = new long[chosen.length];
    for (int k = 0; k < keys.length; k++) {
      long place = 0;
      for (int a = 0; a < dimension; a++) {
        long block = (long) Math.floor(points.get(chosen[k], a) * plan.metric()[a] / side);
        for (int bit = 0; bit < Integer.SIZE / dimension; bit++) {
          place |= (block >> bit & 1) << (bit * dimension + a);
        }
      }
      keys[k] = place << 31 | k;
    }
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> chosen[(int) key & Integer.MAX_VALUE]).toArray();
  }

  private void cover(Points points, int point, double spacing) {
    tree.within(
        points,
        point,
        spacing,
        (cell, distance) -> {
          nearest[cell] = Math.min(nearest[cell], distance);
          return true;
        });
  }

  /** Adds one level's knots, and tells whether a finer level could have any. */
  private boolean placeKnots(double spacing, double range) {
    double reach = Math.min(range, knotReach * knotReach * spacing);
    Points earlier = Nodes.join(seeds).points();
    Points active =
        earlier.select(
            where(earlier.count(), seed -> tree.hasWithin(earlier, seed, reach, knotCells)));
    seeds.clear();
    seeds.add(Nodes.knots(active, spacing));
    if (active.count() == 0) {
      return false;
    }
    Points around = around(active, spacing, reach);
    // These places are clear of the cells already.
    CellTree nodes = new CellTree(Nodes.join(withoutCells).points(), plan.metric(), workers);
    Points free =
        around.select(where(around.count(), knot -> !nodes.hasWithin(around, knot, spacing, 1)));
    addKnots(Nodes.knots(thinned(free, spacing), spacing));
    return true;
  }

  /**
   * Random places one or two spacings from some seeds, that have no cell near and many within
   * reach.
   */
  private Points around(Points active, double spacing, double reach) {
    int dimension = active.dimension();
    int tries = 8 << (plan.embedding().dimension() - 1);
    Barrier barrier = plan.barrier();
    double[][] found = new double[active.count()][];
    workers.chunks(
        active.count(),
        (from, to) -> {
          Points place = new Points(dimension, new double[dimension]);
          double[] x = place.coordinates();
          double[] kept = new double[tries * dimension];
          for (int seed = from; seed < to; seed++) {
            RandomGenerator random =
                new SplittableRandom(Seeds.mix(active.hash(seed), Math.getExponent(spacing)));
            int length = 0;
            for (int attempt = 0; attempt < tries; attempt++) {
              double norm = 0;
              for (int a = 0; a < dimension; a++) {
                x[a] = random.nextGaussian();
                norm += x[a] * x[a];
              }
              double step = Math.sqrt(spacing / norm) * random.nextDouble(1, 2);
              for (int a = 0; a < dimension; a++) {
                x[a] = active.get(seed, a) + step * x[a] / plan.metric()[a];
              }
              plan.embedding().project(x, 0);
              if (!tree.hasWithin(place, 0, CLEARANCE * spacing, 1)
                  && (barrier == null || !barrier.holds(x, 0))
                  && tree.hasWithin(place, 0, reach, knotCells)) {
                System.arraycopy(x, 0, kept, length, dimension);
                length += dimension;
              }
            }
            found[seed] = Arrays.copyOf(kept, length);
          }
        });
    return new Points(dimension, Arrays.stream(found).flatMapToDouble(Arrays::stream).toArray());
  }

  /** As many of some points as can keep a spacing, taken in an order that looks random. */
  private Points thinned(Points points, double spacing) {
    CellTree own = new CellTree(points, plan.metric(), workers);
    boolean[] covered = new boolean[points.count()];
    IntStream.Builder kept = IntStream.builder();
    for (int point : Seeds.shuffled(points)) {
      if (!covered[point]) {
        kept.add(point);
        own.within(
            points,
            point,
            spacing,
            (other, distance) -> {
              covered[other] = true;
              return true;
            });
      }
    }
    return points.select(alongCurve(points, kept.build().toArray(), spacing));
  }

  private int[] where(int count, IntPredicate test) {
    boolean[] passes = new boolean[count];
    workers.chunks(
        count,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            passes[i] = test.test(i);
          }
        });
    return IntStream.range(0, count).filter(i -> passes[i]).toArray();
  }
}
