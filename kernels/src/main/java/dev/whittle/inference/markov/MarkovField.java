package dev.whittle.inference.markov;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.sparse.Elimination;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Matérn fields on one sparse operator A. Their covariance is proportional to M^(−1/2) (2ν/κ² +
 * A)^(−α) M^(−1/2), where α = ν + d/2 and M is the diagonal of masses, and their mass-weighted
 * average variance is one.
 *
 * <p>Keep one instance while learning: it remembers the symbolic factorisations. Several threads
 * may make priors at once, but only one may condition them.
 */
public final class MarkovField {
  /** Each further power widens the precision's stencil, and multiplies its condition number. */
  private static final int MAX_POWER = 8;

  private static final double FINEST_RATIONAL = 3e-4;

  final SparseMatrix operator;
  final double[] masses;
  private final int dimension;
  private final @Nullable Time time;
  private final double tolerance;
  private final double rationalTolerance;

  private final Map<Integer, Elimination> byPower = new ConcurrentHashMap<>();

  /** Only the last is kept, because these are large. */
  private @Nullable Layered layered;

  /**
   * How time joins nodes that are those of a space at several times.
   *
   * @param stretched the operator for each ratio τ/κ of the time scale to the length scale
   */
  private record Time(double step, DoubleFunction<SparseMatrix> stretched) {
    Time select(int[] nodes) {
      return new Time(step, ratio -> stretched.apply(ratio).select(nodes));
    }
  }

  private record Layered(int power, int layers, Elimination elimination) {}

  private MarkovField(
      SparseMatrix operator,
      double[] masses,
      int dimension,
      @Nullable Time time,
      double tolerance,
      double rationalTolerance) {
    this.operator = operator;
    this.masses = masses;
    this.dimension = dimension;
    this.time = time;
    this.tolerance = tolerance;
    this.rationalTolerance = rationalTolerance;
  }

  /** The fields of a graph's Laplacian: d = 0, and every mass is one. */
  static MarkovField onGraph(SparseMatrix laplacian) {
    double[] masses = DoubleArrays.filled(laplacian.size(), 1);
    return onManifold(laplacian, masses, 0);
  }

  /**
   * The fields of a discretised manifold.
   *
   * @param operator M^(−1/2) K M^(−1/2), for the stiffness matrix K
   */
  public static MarkovField onManifold(SparseMatrix operator, double[] masses, int dimension) {
    if (masses.length != operator.size()) {
      throw new IllegalArgumentException(
          masses.length + " masses for " + operator.size() + " nodes");
    }
    for (int node = 0; node < masses.length; node++) {
      if (masses[node] <= 0 || !Double.isFinite(masses[node])) {
        throw new BadInputException(
            "Node %d has the mass %s. Remove the nodes that have no area.", node, masses[node]);
      }
    }
    return new MarkovField(operator, masses.clone(), dimension, null, 1e-5, FINEST_RATIONAL);
  }

  /**
   * The same fields with another limit on {@link MarkovPrior#roundingError}, which allows longer
   * length scales. The default is 1e-5. A fractional α is allowed at least 1e-3.
   */
  public MarkovField withTolerance(double relativeError) {
    return new MarkovField(operator, masses, dimension, time, relativeError, rationalTolerance);
  }

  /**
   * The same fields with a rougher approximation of a fractional α, which has fewer layers and
   * suits a search for ν. The limit is on the relative error at every frequency, and is 3e-4 by
   * default.
   */
  MarkovField withRationalTolerance(double relativeError) {
    if (!(relativeError >= FINEST_RATIONAL)) {
      throw new IllegalArgumentException(
          "The tolerance " + relativeError + " is below " + FINEST_RATIONAL);
    }
    return new MarkovField(operator, masses, dimension, time, tolerance, relativeError);
  }

  /**
   * The fields on this space at several times, which a Laplacian joins. With a time scale τ, the
   * operator is the space's plus (τ/κ)² times that.
   */
  public MarkovField overTime(SparseMatrix laplacian) {
    if (time != null) {
      throw new IllegalStateException("The field has time already");
    }
    Time steps =
        new Time(
            1 / Math.sqrt(laplacian.get(0, 0)),
            ratio -> operator.kroneckerSum(laplacian.affine(ratio * ratio, 0)));
    double[] repeated =
        IntStream.range(0, size() * laplacian.size())
            .mapToDouble(i -> masses[i % size()])
            .toArray();
    return new MarkovField(
        steps.stretched().apply(0), repeated, dimension, steps, tolerance, rationalTolerance);
  }

  /** Whether a field of some smoothness has a sparse precision here. */
  public static boolean takes(double smoothness, int dimension) {
    return smoothness > 0 && smoothness + dimension / 2.0 <= MAX_POWER;
  }

  /** The time between steps, if there is time. */
  OptionalDouble timeStep() {
    return time == null ? OptionalDouble.empty() : OptionalDouble.of(time.step());
  }

  /**
   * The field of some hyperparameters, at variance one, with some {@link MarkovPrior#watched}
   * nodes.
   */
  MarkovPrior prior(Hyperparameters values, int... watched) {
    Matern kernel = values.kernel();
    if (time == null) {
      return prior(precision(operator, kernel.nu(), kernel.lengthscale()), watched);
    }
    SparseMatrix stretched =
        time.stretched().apply(values.get(Parameter.TIMESCALE) / kernel.lengthscale());
    return prior(precision(stretched, kernel.nu(), kernel.lengthscale()));
  }

  /**
   * The covariance of this smoothness and length scale, with an average variance of one in each of
   * some groups of nodes.
   *
   * @throws BadInputException as {@link #prior(double, double)} does
   */
  public MarkovKernel kernel(double smoothness, double lengthScale, int[][] groups) {
    return MarkovPrior.kernel(this, precision(operator, smoothness, lengthScale), groups);
  }

  int size() {
    return masses.length;
  }

  /**
   * The field of this smoothness ν and length scale κ. It is exact where α is whole.
   *
   * @throws BadInputException if doubles cannot hold its precision to the tolerance, which happens
   *     from some length scale on, or its factor would not fit in memory
   */
  MarkovPrior prior(double smoothness, double lengthScale) {
    return prior(precision(operator, smoothness, lengthScale));
  }

  private MarkovPrior prior(Precision precision, int... watched) {
    return new MarkovPrior(this, precision, factor -> {}, watched);
  }

  /**
   * Every operator of one field has the same pattern, so they share the symbolic factorisations.
   */
  private Precision precision(SparseMatrix stretched, double smoothness, double lengthScale) {
    double exponent = smoothness + dimension / 2.0;
    if (!takes(smoothness, dimension)) {
      throw new BadInputException(
          "Full resolution cannot take the smoothness %s. Use one above 0 and at most %s, or"
              + " reduced rank.",
          smoothness, MAX_POWER - dimension / 2.0);
    }
    if (lengthScale <= 0 || !Double.isFinite(lengthScale)) {
      throw new BadInputException("The length scale is %s. Use a positive number.", lengthScale);
    }
    return new Precision(stretched, exponent, smoothness, lengthScale, rationalTolerance);
  }

  /** The fields on some of the nodes, which are tied to zero at all the others. */
  MarkovField patch(int[] nodes) {
    double[] kept = Arrays.stream(nodes).mapToDouble(node -> masses[node]).toArray();
    Time within = time == null ? null : time.select(nodes);
    return new MarkovField(
        operator.select(nodes), kept, dimension, within, tolerance, rationalTolerance);
  }

  double tolerance() {
    return tolerance;
  }

  /** The analysis of this power of the operator, whose pattern the matrix has. */
  Elimination elimination(int power, SparseMatrix pattern) {
    return byPower.computeIfAbsent(power, unused -> Elimination.of(pattern));
  }

  /** The analysis of coupled layers. A node's layers go together, in the order of one layer. */
  Elimination elimination(Precision precision, SparseMatrix coupled) {
    int layers = precision.layers.length;
    Elimination single = elimination(precision.power, precision.layers[0]);
    if (layers == 1) {
      return single;
    }
    if (layered == null || layered.power() != precision.power || layered.layers() != layers) {
      int[] nodes = single.order();
      int[] order = new int[coupled.size()];
      Arrays.setAll(order, k -> nodes[k / layers] * layers + k % layers);
      layered = new Layered(precision.power, layers, Elimination.of(coupled, order));
    }
    return layered.elimination();
  }

  /** The typical distance between neighbours, in the unit of a length scale. */
  public double spacing() {
    double diagonal =
        IntStream.range(0, size()).mapToDouble(i -> operator.get(i, i)).average().orElseThrow();
    return diagonal > 0 ? 1 / Math.sqrt(diagonal) : 1;
  }

  /** Says why learning could not try a smoothness. */
  public static void warnOfUntried(double smoothness, BadInputException cause, Progress progress) {
    progress.warn(
        "Learning could not try the smoothness %s, which might fit better. %s",
        smoothness, String.valueOf(cause.getMessage()));
  }
}
