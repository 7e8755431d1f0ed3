package dev.whittle.inference.site;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Points;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The same sites as another space has, with each field truncated to a basis.
 *
 * @param whole the space without truncation
 */
public record BasisSites(Basis basis, SiteSpace whole) implements SiteSpace {
  @Override
  public boolean isFinite() {
    return whole.isFinite();
  }

  @Override
  public List<Double> smoothnesses() {
    return List.of();
  }

  @Override
  public List<Range> ranges(Points sites, double smoothness) {
    return Stream.concat(
            Stream.of(new Range(Parameter.NU, 0.1, smoothness, 8)),
            whole.ranges(sites, 1).stream()
                .filter(range -> range.parameter().equals(Parameter.LENGTHSCALE)))
        .toList();
  }

  @Override
  public SiteKernel kernel(Hyperparameters shape) {
    return new Kernel(basis, new SpectralPrior(basis).scales(shape));
  }

  @Override
  public Function<Hyperparameters, IntFunction<Matrix>> family(List<Points> groups) {
    List<Matrix> features = groups.stream().map(basis::features).toList();
    return shape -> {
      double[] scales = new SpectralPrior(basis).scales(shape);
      return group -> gram(features.get(group).scaledRows(scales));
    };
  }

  private static Matrix gram(Matrix roots) {
    return roots.transpose().times(roots);
  }

  @Override
  public Nearness nearness(Points sites) {
    return whole.nearness(sites);
  }

  private record Kernel(Basis basis, double[] scales) implements SiteKernel {
    Matrix roots(Points places) {
      return basis.features(places).scaledRows(scales);
    }

    @Override
    public Matrix among(Points places) {
      return gram(roots(places));
    }

    @Override
    public SiteField over(Points sites) {
      return new Coefficients(this, roots(sites));
    }

    @Override
    public Root root(long seed) {
      return new Root(scales.length, (places, white) -> roots(places).transpose().times(white));
    }
  }

  /** The latent values are the coefficients, in units of their prior sd. */
  private record Coefficients(Kernel kernel, Matrix ofSites) implements SiteField {
    @Override
    public int size() {
      return ofSites.rows();
    }

    @Override
    public double cost() {
      return ofSites.columns() * (10 + size() / 5.0);
    }

    @Override
    public Matrix respond(Matrix loads) {
      return ofSites.times(loads);
    }

    @Override
    public Matrix atSites(Matrix loads) {
      return ofSites.transpose().times(respond(loads));
    }

    @Override
    public List<Stencil> stencils(Points places) {
      Matrix roots = kernel.roots(places);
      int[] all = IntStream.range(0, size()).toArray();
      return IntStream.range(0, places.count())
          .mapToObj(i -> new Stencil(all, roots.columnToArray(i)))
          .toList();
    }
  }
}
