package dev.whittle.inference.series.near;

import dev.whittle.inference.local.Nearest;
import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Picks the cells that tell most of a target. The nearest cells would all be of one kind, and each
 * part needs its own:
 *
 * <ul>
 *   <li>many sites at about the target's moment, for what is passing now;
 *   <li>the nearest sites at lags that grow, for what is slow or lasts;
 *   <li>those sites at the same phase of each cycle;
 *   <li>and the same again at the <i>anchors</i>, the nearest site's last and next observations,
 *       since it is the change from those that matters.
 * </ul>
 *
 * <p>Thread-safe.
 */
public final class Picker {
  /**
   * How many cells of each kind.
   *
   * @param wide the sites at about the target's moment
   * @param anchored those of them that are taken at the anchors too
   * @param deep the sites that are taken at lags and phases. The second gets half as many, and so
   *     on.
   * @param lags in each direction
   * @param phases for each cycle
   * @param pooled whether a cell takes the weight of those around it that are passed over. That is
   *     right for a variance, but not for the cell's value.
   */
  public record Budget(int wide, int anchored, int deep, int lags, int phases, boolean pooled) {}

  /**
   * The cells from one index up to, but without, another are out of sight at so many of the nearest
   * sites.
   */
  public record Hidden(int sites, int from, int to) {
    public static final Hidden NOTHING = new Hidden(0, 0, 0);

    boolean covers(int rank, int cell) {
      return rank < sites && cell >= from && cell < to;
    }
  }

  private static final int NONE = -1;

  /**
   * The wide sites are drawn from this many times as many, ever more thinly, so that they surround
   * a gap.
   */
  private static final int SPREAD = 3;

  private final Series series;
  private final SeriesKernel kernel;
  private final List<Phases> cycles;

  /** The weight of all the cells before each in {@link Series#bySite}. */
  private final double[] weightBefore;

  /** The most cells in a row of one site within which no cycle moves much. */
  private final int longestPool;

  public Picker(Series series, SeriesKernel kernel) {
    this.series = series;
    this.kernel = kernel;
    cycles = kernel.cycles().stream().map(cycle -> new Phases(series, cycle)).toList();
    weightBefore = new double[series.count() + 1];
    for (int k = 0; k < series.count(); k++) {
      weightBefore[k + 1] = weightBefore[k] + series.weights()[series.bySite().members()[k]];
    }
    double step = series.step();
    longestPool =
        (int)
            Math.max(
                1,
                kernel.cycles().stream()
                    .mapToDouble(cycle -> cycle.scale() / step / 2)
                    .min()
                    .orElse(1e9));
  }

  /** The cells that tell of a target at some place of a patch, and lastly the target. */
  public Looks forTarget(
      PatchKernel patch, PatchKernel.View view, int place, Moment moment, Budget budget) {
    return new Search(patch.sites(), view, moment, Hidden.NOTHING, budget)
        .looks()
        .addTarget(place, moment);
  }

  /** The same for a cell, which must be hidden. Its site has some place in the patch. */
  public Looks forCell(
      PatchKernel patch, PatchKernel.View view, int place, int cell, Hidden hidden, Budget budget) {
    return new Search(patch.sites(), view, series.moment(cell), hidden, budget)
        .looks()
        .add(series, cell, place, series.weights()[cell]);
  }

  /** The picking for one target. Sites go by their rank in its view. */
  private final class Search {
    private final int[] sites;
    private final PatchKernel.View view;
    private final Moment moment;
    private final Hidden hidden;
    private final Budget budget;
    private final int now;
    private final int[] members = series.bySite().members();
    private final List<Pick> picks = new ArrayList<>();

    private record Pick(int cell, int rank, double weight) {}

    Search(int[] sites, PatchKernel.View view, Moment moment, Hidden hidden, Budget budget) {
      this.sites = sites;
      this.view = view;
      this.moment = moment;
      this.hidden = hidden;
      this.budget = budget;
      this.now = series.firstFrom(moment);
    }

    Looks looks() {
      int[] anchors = {};
      for (int rank = 0, deep = 0; rank < sites.length && deep < budget.deep; rank++) {
        int[] around = {before(rank, now), after(rank, now)};
        if (around[0] != NONE || around[1] != NONE) {
          int[] own = Arrays.stream(around).filter(k -> k != NONE).map(k -> members[k]).toArray();
          anchors = deep == 0 ? own : anchors;
          deep++;
          takeLags(rank, around[0], -1, budget.lags / deep);
          takeLags(rank, around[1], 1, budget.lags / deep);
          takePhases(rank, own, budget.phases / deep);
        }
      }
      takeWide(anchors);
      picks.sort(Comparator.comparingInt(Pick::cell));
      Looks looks = new Looks(picks.size() + 1);
      for (int k = 0; k < picks.size(); k++) {
        Pick pick = picks.get(k);
        if (k == 0 || pick.cell != picks.get(k - 1).cell) {
          looks.add(
              series,
              pick.cell,
              view.places()[pick.rank],
              budget.pooled ? pick.weight : series.weights()[pick.cell]);
        }
      }
      return looks;
    }

    private int site(int rank) {
      return sites[view.places()[rank]];
    }

    private void take(int rank, int cell) {
      picks.add(new Pick(cell, rank, series.weights()[cell]));
    }

    /** Where, among all sites' cells, a site has its last visible one before a cell. */
    private int before(int rank, int cell) {
      int at = series.bySite().ceiling(site(rank), cell) - 1;
      boolean within = at >= series.bySite().starts()[site(rank)];
      return !within ? NONE : hidden.covers(rank, members[at]) ? before(rank, hidden.from) : at;
    }

    /** Where it has its first visible one from a cell on. */
    private int after(int rank, int cell) {
      int at = series.bySite().ceiling(site(rank), cell);
      boolean within = at < series.bySite().starts()[site(rank) + 1];
      return !within ? NONE : hidden.covers(rank, members[at]) ? after(rank, hidden.to) : at;
    }

    /** A site's visible cell that is nearest to a moment, which begins at some cell. */
    private int nearest(int rank, Moment to, int first) {
      int earlier = before(rank, first);
      int later = after(rank, first);
      if (earlier == NONE || later == NONE) {
        return earlier == later ? NONE : members[Math.max(earlier, later)];
      }
      return to.apart(series.moment(members[earlier])) < to.apart(series.moment(members[later]))
          ? members[earlier]
          : members[later];
    }

    /** Lags that run 1, 2, 3 and then ever faster, to the end of the site's cells. */
    private void takeLags(int rank, int first, int direction, int count) {
      if (first == NONE) {
        return;
      }
      int[] starts = series.bySite().starts();
      int length = direction < 0 ? first + 1 - starts[site(rank)] : starts[site(rank) + 1] - first;
      for (int k = 0, lag = 0; k < count && lag < length; k++) {
        double along = k / Math.max(3.0, count - 1);
        int next = Math.max(lag + 1, (int) Math.pow(length, along * along));
        int at = first + direction * (next - 1);
        int other = at - direction * (Math.min(next - lag, longestPool) - 1);
        if (!hidden.covers(rank, members[at])) {
          picks.add(
              new Pick(
                  members[at],
                  rank,
                  weightBefore[Math.max(at, other) + 1] - weightBefore[Math.min(at, other)]));
        }
        lag = next;
      }
    }

    private void takePhases(int rank, int[] anchors, int count) {
      int site = site(rank);
      int[] starts = series.bySite().starts();
      double usual =
          (weightBefore[starts[site + 1]] - weightBefore[starts[site]])
              / series.bySite().size(site);
      for (Phases phases : cycles) {
        double pooled = budget.pooled ? usual * phases.alike(site, moment) / (2 * count) : 0;
        IntPredicate takes =
            cell ->
                !hidden.covers(rank, cell)
                    && picks.add(new Pick(cell, rank, Math.max(pooled, series.weights()[cell])));
        phases.visit(site, moment, now, count, takes);
        for (int anchor : anchors) {
          phases.visit(site, series.moment(anchor), anchor, 1 + count / anchors.length, takes);
        }
      }
    }

    private void takeWide(int[] anchors) {
      Nearest best = new Nearest(SPREAD * budget.wide);
      double apart = 0;
      double loss = 0;
      for (int rank = 0; rank < sites.length && view.distances()[rank] < best.bound(); rank++) {
        int cell = nearest(rank, moment, now);
        if (cell != NONE) {
          double time = moment.apart(series.moment(cell));
          loss = time == apart ? loss : kernel.lossOver(time);
          apart = time;
          best.offer(rank, view.distances()[rank] + loss);
        }
      }
      for (int k = 0; k < Math.min(budget.wide, best.count()); k++) {
        double along = (double) k / budget.wide;
        int rank =
            best.cell(
                k
                    + (int)
                        (Math.max(0, best.count() - budget.wide) * along * along * along * along));
        take(rank, nearest(rank, moment, now));
        for (int a = 0; k < budget.anchored && a < anchors.length; a++) {
          take(
              rank,
              nearest(
                  rank, series.moment(anchors[a]), series.firsts()[series.momentOf()[anchors[a]]]));
        }
      }
    }
  }
}
