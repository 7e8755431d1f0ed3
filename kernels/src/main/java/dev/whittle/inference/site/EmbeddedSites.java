package dev.whittle.inference.site;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Component;
import dev.whittle.inference.local.GammaMixture;
import dev.whittle.inference.local.LocalKernel;
import dev.whittle.inference.local.Nearest;
import dev.whittle.inference.vecchia.PlaneWaves;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Embedding;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Any points of an embedded space. A field is a sparse prior over the sites, and over knots in
 * their gaps.
 */
public final class EmbeddedSites implements SiteSpace {
  /**
   * The smoothness is learnt up to this, beyond which the solves slow down and little else changes.
   */
  private static final double SMOOTHEST = 2.5;

  private final Embedding embedding;

  /** Tabulating a kernel takes a while, and those of one smoothness share their table. */
  private final Map<Double, LocalKernel> tabulated = new LinkedHashMap<>();

  public EmbeddedSites(Embedding embedding) {
    this.embedding = embedding;
  }

  @Override
  public boolean isFinite() {
    return false;
  }

  @Override
  public List<Double> smoothnesses() {
    return List.of();
  }

  @Override
  public List<Range> ranges(Points sites, double smoothness) {
    Points ambient = embedding.embed(sites);
    double squares = 0;
    for (int k = 0; k < ambient.coordinates().length; k++) {
      squares +=
          Math.pow(ambient.coordinates()[k] - ambient.coordinates()[k % ambient.dimension()], 2);
    }
    double size =
        squares > 0 ? Math.sqrt(squares / sites.count()) : embedding.coordinates().get(0).extent();
    return shape().stream()
        .map(
            parameter ->
                parameter.equals(Parameter.NU)
                    ? new Range(parameter, 0.3, smoothness, SMOOTHEST)
                    : new Range(parameter, 1e-5 * size, size / 4, 10 * size))
        .toList();
  }

  @Override
  public List<Parameter> shape() {
    return Stream.concat(
            Stream.of(Parameter.NU),
            embedding.coordinates().stream()
                .map(coordinate -> new Parameter(Parameter.Kind.LENGTHSCALE, coordinate.axis())))
        .distinct()
        .toList();
  }

  @Override
  public synchronized SiteKernel kernel(Hyperparameters shape) {
    LocalKernel similar = tabulated.get(shape.kernel().nu());
    LocalKernel kernel = similar == null ? LocalKernel.of(embedding, shape) : similar.with(shape);
    if (tabulated.size() > 32) {
      tabulated.remove(tabulated.keySet().iterator().next());
    }
    tabulated.put(shape.kernel().nu(), kernel);
    return new Kernel(kernel);
  }

  @Override
  public Nearness nearness(Points sites) {
    double[] metric = DoubleArrays.filled(embedding.coordinates().size(), 1);
    return new ByDistance(embedding, new CellTree(embedding.embed(sites), metric));
  }

  private record ByDistance(Embedding embedding, CellTree tree) implements Nearness {
    @Override
    public int[] around(int site, int count) {
      Nearest nearest = new Nearest(count);
      tree.search(tree.points(), site, CellTree.Filter.before(tree.points().count()), nearest);
      return IntStream.concat(
              IntStream.of(site), IntStream.range(0, nearest.count()).map(nearest::cell))
          .distinct()
          .limit(count)
          .toArray();
    }

    @Override
    public int[] nearestTo(Points places) {
      return tree.nearestTo(embedding.embed(places));
    }
  }

  private record Kernel(LocalKernel local) implements SiteKernel {
    @Override
    public Matrix among(Points places) {
      Points ambient = local.embedding().embed(places);
      int count = ambient.count();
      Matrix block = Matrix.zeros(count, count);
      double[][] gaps = new double[ambient.dimension()][count];
      double[] column = new double[count];
      for (int j = 0; j < count; j++) {
        for (int a = 0; a < gaps.length; a++) {
          for (int i = 0; i <= j; i++) {
            double gap = ambient.get(i, a) - ambient.get(j, a);
            gaps[a][i] = gap * gap;
          }
        }
        local.components().get(0).covariances(gaps, j + 1, column);
        for (int i = 0; i <= j; i++) {
          block.set(i, j, column[i]);
          block.set(j, i, column[i]);
        }
      }
      return block;
    }

    @Override
    public SiteField over(Points sites) {
      return KnottedField.of(local, local.embedding().embed(sites));
    }

    @Override
    public SiteField over(Points sites, NamedArrays stored) {
      return KnottedField.restore(local, stored);
    }

    @Override
    public Root root(long seed) {
      Component field = local.components().get(0);
      PlaneWaves waves =
          new PlaneWaves(field, GammaMixture.of(field.nu()), 1e-8, new SplittableRandom(seed));
      return new Root(
          PlaneWaves.COUNT,
          (places, white) -> {
            Points ambient = local.embedding().embed(places);
            Matrix draws = Matrix.zeros(ambient.count(), white.columns());
            double[] row = new double[PlaneWaves.COUNT];
            for (int i = 0; i < ambient.count(); i++) {
              waves.each(ambient, i, row);
              draws
                  .block(i, 0, 1, white.columns())
                  .addProduct(1, Matrix.view(row, 0, 1, row.length), white);
            }
            return draws;
          });
    }
  }
}
