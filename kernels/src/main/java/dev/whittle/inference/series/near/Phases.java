package dev.whittle.inference.series.near;

import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.TimeKernel;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** Each site's cells in the order of their phases in one cycle. Immutable. */
final class Phases {
  private static final int TURN = 1 << 16;

  private final Series series;
  private final TimeKernel.Cycle cycle;

  /** Laid out as {@link Series#bySite} is. Each holds a phase above a cell. */
  private final long[] keys;

  Phases(Series series, TimeKernel.Cycle cycle) {
    this.series = series;
    this.cycle = cycle;
    keys =
        Arrays.stream(series.bySite().members())
            .mapToLong(cell -> key(phase(series.moment(cell)), cell))
            .toArray();
    for (int site = 0; site < series.sites().count(); site++) {
      Arrays.sort(keys, series.bySite().starts()[site], series.bySite().starts()[site + 1]);
    }
  }

  private int phase(Moment moment) {
    return (int) Math.round(moment.phase(cycle.period()) * TURN) % TURN;
  }

  private static long key(int phase, int cell) {
    return (long) phase << 32 | cell;
  }

  /** How many of a site's keys lie below one. */
  private int rank(int site, int phase, int cell) {
    int start = series.bySite().starts()[site];
    int found =
        Arrays.binarySearch(keys, start, start + series.bySite().size(site), key(phase, cell));
    return (found >= 0 ? found : -found - 1) - start;
  }

  /**
   * Visits a site's cells that are nearest in phase to a moment, and then nearest to a cell, until
   * enough are taken.
   */
  void visit(int site, Moment moment, int near, int wanted, IntPredicate takes) {
    int start = series.bySite().starts()[site];
    int size = series.bySite().size(site);
    int phase = phase(moment);
    int up = rank(site, phase, near);
    int down = up - 1;
    for (int taken = 0, left = Math.min(size, 8 * wanted); taken < wanted && left > 0; left--) {
      long above = keys[start + up % size];
      long below = keys[start + Math.floorMod(down, size)];
      boolean rises =
          key(apart(above, phase), Math.abs((int) above - near))
              < key(apart(below, phase), Math.abs((int) below - near));
      taken += takes.test((int) (rises ? above : below)) ? 1 : 0;
      up += rises ? 1 : 0;
      down -= rises ? 0 : 1;
    }
  }

  private static int apart(long key, int phase) {
    int gap = Math.abs((int) (key >> 32) - phase);
    return Math.min(gap, TURN - gap);
  }

  /**
   * How many of a site's cells are so near a moment's phase that the cycle is all but the same in
   * them.
   */
  int alike(int site, Moment moment) {
    int reach = (int) (TURN * Math.min(0.05, cycle.scale() / cycle.period() / 4));
    int from = Math.floorMod(phase(moment) - reach, TURN);
    int to = (phase(moment) + reach + 1) % TURN;
    return rank(site, to, 0) - rank(site, from, 0) + (to < from ? series.bySite().size(site) : 0);
  }
}
