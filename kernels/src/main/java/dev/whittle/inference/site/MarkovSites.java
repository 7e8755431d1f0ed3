package dev.whittle.inference.site;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.markov.MarkovField;
import dev.whittle.inference.markov.MarkovKernel;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The nodes of a graph or a mesh, whose fields are untruncated and have sparse precisions. */
public final class MarkovSites implements SiteSpace {
  /** Rounding may change the longest waves by this share, which the data soon override. */
  private static final double TOLERANCE = 1e-2;

  /** A precision's condition number stays under this while its length scale is learnt. */
  private static final double WORST_CONDITION = 1e13;

  /**
   * Learning tabulates the covariance at logarithms of the length scale that are this far apart.
   */
  private static final double TABLE_STEP = 0.6;

  /** Up to this many sites, a dense product is faster than a sparse solve. */
  private static final int DENSE_SITES = 1500;

  private final SparseMatrix operator;
  private final int dimension;
  private final MarkovField field;

  /** The groups of nodes in each of which the average variance is one. */
  private final int[][] scaled;

  /**
   * The sites of the fields that {@link MarkovField#onManifold} gives. Each connected part is
   * scaled apart, or a lone node would have most of the variance.
   *
   * @param even whether every node is scaled to the same variance instead
   */
  public MarkovSites(SparseMatrix operator, double[] masses, int dimension, boolean even) {
    this.scaled =
        even
            ? IntStream.range(0, operator.size())
                .mapToObj(node -> new int[] {node})
                .toArray(int[][]::new)
            : operator.components();
    this.operator = operator;
    this.dimension = dimension;
    this.field = MarkovField.onManifold(operator, masses, dimension).withTolerance(TOLERANCE);
  }

  @Override
  public boolean isFinite() {
    return true;
  }

  @Override
  public List<Double> smoothnesses() {
    return dimension == 0 ? List.of(1.0, 2.0, 3.0) : List.of(1.0, 2.0);
  }

  @Override
  public List<Range> ranges(Points sites, double smoothness) {
    double spacing = field.spacing();
    double condition = Math.pow(WORST_CONDITION, 1 / Math.ceil(smoothness + dimension / 2.0));
    double longest =
        Math.min(
            10 * spacing * Math.sqrt(operator.size()),
            Math.sqrt(2 * smoothness * condition / operator.norm()) / Math.exp(1.5 * TABLE_STEP));
    double guess = 4 * spacing * Math.sqrt((double) operator.size() / sites.count());
    return List.of(
        new Range(
            Parameter.LENGTHSCALE,
            Math.min(spacing, longest / 2),
            Math.min(guess, longest),
            longest));
  }

  @Override
  public SiteKernel kernel(Hyperparameters shape) {
    return new Kernel(field.kernel(shape.kernel().nu(), shape.kernel().lengthscale(), scaled));
  }

  /**
   * Each length scale costs a factorisation, so a few are tabulated and all parts share them. A
   * quadratic B-spline mixes the three nearest: that is smooth, and is still a covariance.
   */
  @Override
  public Function<Hyperparameters, IntFunction<Matrix>> family(List<Points> groups) {
    Map<Matern, List<Matrix>> table = new HashMap<>();
    Function<Matern, List<Matrix>> entry =
        matern -> {
          MarkovKernel kernel = field.kernel(matern.nu(), matern.lengthscale(), scaled);
          return groups.parallelStream().map(group -> kernel.among(group.nodes())).toList();
        };
    return shape -> {
      double nu = shape.kernel().nu();
      table.keySet().removeIf(matern -> matern.nu() != nu);
      double place = Math.log(shape.kernel().lengthscale()) / TABLE_STEP;
      double middle = Math.rint(place);
      double off = place - middle;
      double[] weights = {Math.pow(0.5 - off, 2) / 2, 0.75 - off * off, Math.pow(0.5 + off, 2) / 2};
      List<List<Matrix>> three =
          IntStream.rangeClosed(-1, 1)
              .mapToObj(
                  k ->
                      table.computeIfAbsent(
                          new Matern(nu, Math.exp((middle + k) * TABLE_STEP), 1), entry))
              .toList();
      return group -> {
        Matrix a = three.get(0).get(group);
        Matrix b = three.get(1).get(group);
        Matrix c = three.get(2).get(group);
        return Matrix.tabulate(
            a.rows(),
            a.rows(),
            (i, j) ->
                weights[0] * a.get(i, j) + weights[1] * b.get(i, j) + weights[2] * c.get(i, j));
      };
    };
  }

  @Override
  public Nearness nearness(Points sites) {
    return new GraphNearness(operator, sites.nodes());
  }

  private record Kernel(MarkovKernel markov) implements SiteKernel {
    @Override
    public Matrix among(Points places) {
      return markov.among(places.nodes());
    }

    @Override
    public SiteField over(Points sites) {
      return new OnNodes(markov, sites.nodes(), sites.count() <= DENSE_SITES ? among(sites) : null);
    }

    @Override
    public Root root(long seed) {
      return new Root(
          markov.noises(), (places, white) -> markov.colour(white).selectRows(places.nodes()));
    }
  }

  /** The latent values are those at the nodes. */
  private record OnNodes(MarkovKernel markov, int[] sites, @Nullable Matrix dense)
      implements SiteField {
    @Override
    public int size() {
      return markov.size();
    }

    @Override
    public double cost() {
      return dense == null
          ? 2 * markov.entries() + 10.0 * size()
          : sites.length * (10 + sites.length / 10.0);
    }

    @Override
    public Matrix respond(Matrix loads) {
      Matrix onNodes = Matrix.zeros(size(), loads.columns());
      for (int column = 0; column < loads.columns(); column++) {
        for (int site = 0; site < sites.length; site++) {
          onNodes.set(sites[site], column, loads.get(site, column));
        }
      }
      return markov.times(onNodes);
    }

    @Override
    public Matrix atSites(Matrix loads) {
      return dense == null ? respond(loads).selectRows(sites) : dense.times(loads);
    }

    @Override
    public List<Stencil> stencils(Points places) {
      return Arrays.stream(places.nodes())
          .mapToObj(node -> new Stencil(new int[] {node}, new double[] {1}))
          .toList();
    }
  }
}
