package dev.whittle.linalg.eigen;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Which of the tasks' pairs are the smallest, and in what order. Tasks find a few too many. */
public final class Selection implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Eigenvalues that agree to this relative precision count as one repeated eigenvalue. */
  private static final double TIE = 1e-6;

  private final int[][] ranks;
  private final double[] values;
  private final int wholeCount;

  private Selection(int[][] ranks, double[] values, int wholeCount) {
    this.ranks = ranks;
    this.values = values;
    this.wholeCount = wholeCount;
  }

  private record Candidate(double value, int task, int column) {}

  /** Values closer than the resolution are tied, whatever their ratio. */
  static boolean tied(double lower, double upper, double resolution) {
    return upper - lower <= TIE * upper + resolution;
  }

  static Selection of(List<double[]> found, int count, double resolution) {
    List<Candidate> candidates = new ArrayList<>();
    int[][] ranks = new int[found.size()][];
    for (int task = 0; task < ranks.length; task++) {
      ranks[task] = new int[found.get(task).length];
      Arrays.fill(ranks[task], -1);
      for (int j = 0; j < ranks[task].length; j++) {
        candidates.add(new Candidate(found.get(task)[j], task, j));
      }
    }
    candidates.sort(Comparator.comparingDouble(Candidate::value));
    double[] sorted = candidates.stream().mapToDouble(Candidate::value).toArray();
    for (int rank = 0; rank < count; rank++) {
      ranks[candidates.get(rank).task()][candidates.get(rank).column()] = rank;
    }
    return new Selection(
        ranks, Arrays.copyOf(sorted, count), wholeCount(sorted, count, resolution));
  }

  /** The chosen eigenvalues, ascending. */
  public double[] values() {
    return values.clone();
  }

  /** For each pair of one task, its index in {@link #values}, or −1 if it is not chosen. */
  public int[] ranks(int task) {
    return ranks[task].clone();
  }

  /** The length of the longest prefix that splits no repeated eigenvalue. It may be zero. */
  public int wholeCount() {
    return wholeCount;
  }

  /** The most leading eigenvalues, up to a count, that split no tie with those after them. */
  public static int wholeCount(double[] ascending, int count, double resolution) {
    int whole = count;
    while (whole > 0
        && whole < ascending.length
        && tied(ascending[whole - 1], ascending[count], resolution)) {
      whole--;
    }
    return whole;
  }
}
