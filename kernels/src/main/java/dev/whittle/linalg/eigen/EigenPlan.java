package dev.whittle.linalg.eigen;

import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.linalg.sparse.Elimination;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The work of finding the smallest eigenpairs of a positive semidefinite matrix. Threads may share
 * it.
 *
 * <p>Either call {@link #solve}, or send the plan to workers, run each of its {@link #tasks} there,
 * and pass their eigenvalues alone to {@link #select}. Vectors of different tasks are orthogonal
 * without any exchange, because the edges of slices keep clear of the eigenvalues.
 */
public final class EigenPlan implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A component is dense work up to this size, or if a quarter of its spectrum is sought. */
  private static final int DENSE_SIZE = 400;

  private static final int BATCH_NODES = 4096;

  /** Eigenvalues cannot be told apart below this fraction of the matrix's norm. */
  static final double RESOLUTION = 4e-13;

  private final int count;
  private final double norm;
  private final EigenTask[] tasks;

  /** The large components together, renumbered in elimination order so that solves stream. */
  final SparseMatrix large;

  final int[] largeNodes;
  final Elimination elimination;
  final SpareColumns room;

  /** The small components together, and the rows of each in that matrix. */
  final SparseMatrix small;

  final int[] smallNodes;
  final int[][] smallComponents;

  private EigenPlan(SparseMatrix matrix, int count) {
    this.count = count;
    norm = matrix.norm();
    long limit = Math.max(DENSE_SIZE, Math.min(4L * sought(), SymmetricEigen.MAX_SIZE));
    int[][] components = matrix.components();
    int[] nodes =
        concatenate(Arrays.stream(components).filter(c -> c.length > limit).toArray(int[][]::new));
    largeNodes =
        Arrays.stream(Elimination.of(matrix.select(nodes)).order()).map(i -> nodes[i]).toArray();
    large = matrix.select(largeNodes);
    elimination = Elimination.of(large, IntStream.range(0, nodes.length).toArray());
    List<Slice> slices =
        nodes.length == 0
            ? List.of()
            : new Slicer(large, elimination, Math.min(sought(), nodes.length)).slices();
    int usual =
        slices.stream()
            .mapToInt(slice -> slice.count)
            .filter(n -> n <= Slicer.MOST)
            .max()
            .orElse(0);
    room = new SpareColumns(nodes.length, BlockLanczos.capacity(nodes.length, usual));
    List<EigenTask> work = new ArrayList<>(slices);

    smallComponents =
        Arrays.stream(components).filter(c -> c.length <= limit).toArray(int[][]::new);
    smallNodes = concatenate(smallComponents);
    small = matrix.select(smallNodes);
    for (int c = 0, first = 0, row = 0, firstRow = 0; c < smallComponents.length; c++) {
      smallComponents[c] = IntStream.range(row, row + smallComponents[c].length).toArray();
      row += smallComponents[c].length;
      if (row - firstRow >= BATCH_NODES || c == smallComponents.length - 1) {
        work.add(new DenseBatch(first, c + 1));
        first = c + 1;
        firstRow = row;
      }
    }
    tasks = work.toArray(EigenTask[]::new);
  }

  /** Plans for this many pairs. It takes an ordering, and about one factorisation for each task. */
  public static EigenPlan smallest(SparseMatrix matrix, int count) {
    if (count < 1 || count > matrix.size()) {
      throw new BadInputException(
          "Cannot find %d eigenpairs on %d nodes. Ask for between 1 and %2$d.",
          count, matrix.size());
    }
    return new EigenPlan(matrix, count);
  }

  /** The independent tasks. Neither they nor their results depend on the number of workers. */
  public List<EigenTask> tasks() {
    return List.of(tasks);
  }

  /** Chooses the smallest pairs, given {@link Eigenpairs#values} of each task in order. */
  public Selection select(List<double[]> values) {
    if (values.size() != tasks.length) {
      throw new IllegalArgumentException(values.size() + " results for " + tasks.length + " tasks");
    }
    return Selection.of(values, count, resolution());
  }

  /**
   * What {@link #solve} found.
   *
   * @param pairs ascending, with row i for node i
   * @param selection whether the cut splits a repeated eigenvalue
   */
  public record Solution(Eigenpairs pairs, Selection selection) {}

  /** Runs every task on this thread, and assembles the chosen pairs. */
  public Solution solve() {
    List<Eigenpairs> parts = tasks().stream().map(task -> task.run(this)).toList();
    Selection selection = select(parts.stream().map(Eigenpairs::values).toList());
    int size = large.size() + small.size();
    Matrix vectors = Matrix.zeros(size, count);
    double[] residuals = new double[count];
    for (int task = 0; task < parts.size(); task++) {
      Eigenpairs part = parts.get(task);
      int[] ranks = selection.ranks(task);
      for (int j = 0; j < ranks.length; j++) {
        if (ranks[j] >= 0) {
          residuals[ranks[j]] = part.residuals()[j];
          for (int i = 0; i < part.nodes().length; i++) {
            vectors.set(part.nodes()[i], ranks[j], part.vectors().get(i, j));
          }
        }
      }
    }
    int[] nodes = IntStream.range(0, size).toArray();
    return new Solution(new Eigenpairs(nodes, vectors, selection.values(), residuals), selection);
  }

  double resolution() {
    return RESOLUTION * norm;
  }

  /** One more than asked for, to see whether the cut splits a tie. */
  int sought() {
    return count + 1;
  }

  static int[] concatenate(int[][] parts) {
    return Arrays.stream(parts).flatMapToInt(Arrays::stream).toArray();
  }
}
