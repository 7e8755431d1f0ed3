package dev.whittle.space.product;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import dev.whittle.Setting;
import dev.whittle.space.Basis;
import dev.whittle.space.Checks;
import dev.whittle.space.Directions;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import dev.whittle.space.circle.Circle;
import dev.whittle.space.support.Frames;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * A product of spaces. A point is one point of each factor, one after another. A level is one level
 * of each: their eigenvalues add, and their functions multiply. Levels are kept in order of summed
 * eigenvalue, so a basis takes a rank but no degree.
 *
 * <p>The first factor has the main parameters. Those of the others belong to the parts "factor2",
 * "factor3" and so on. A factor may have no further parts of its own: {@link #levels} and {@link
 * #basis} refuse one that does.
 */
@Api
public record Product(List<Space> factors, Coupling coupling) implements Space {
  /** What the factors have in common. Factor f has the eigenvalue λ_f and the dimension d_f. */
  @Api
  public enum Coupling {
    /** The Matérn kernel of the product space, with one ν and one κ: λ = Σ λ_f and d = Σ d_f. */
    SHARED,
    /** The same with each factor stretched, so one ν and a κ_f for each: λ = Σ (κ_f / κ_1)² λ_f. */
    SCALES,
    /** The product of the factors' kernels, with a ν and a κ for each: S = Π S_f(λ_f). */
    KERNELS
  }

  /**
   * Copies the list of factors.
   *
   * @throws BadInputException unless there are 1 to 12
   */
  public Product {
    Checks.inRange("The number of factors", factors.size(), 1, 12);
    factors = List.copyOf(factors);
  }

  /**
   * The flat torus, whose coordinates are angles in radians.
   *
   * @throws BadInputException unless the dimension is from 1 to 12
   */
  public static Product torus(int dimension) {
    return new Product(
        Collections.nCopies(
            Checks.inRange("The dimension of a torus", dimension, 1, 12), new Circle()),
        Coupling.SHARED);
  }

  @Override
  public int coordinates() {
    return factors.stream().mapToInt(Space::coordinates).sum();
  }

  /** One factor's coordinates of some points. */
  @Internal
  public Points project(Points points, int factor) {
    int offset = factors.stream().limit(factor).mapToInt(Space::coordinates).sum();
    int width = factors.get(factor).coordinates();
    double[] own = new double[width * points.count()];
    Arrays.setAll(own, e -> points.get(e / width, offset + e % width));
    return new Points(width, own);
  }

  @Override
  public void check(Points points, int i) {
    for (int f = 0; f < factors.size(); f++) {
      factors.get(f).check(project(points.slice(i, i + 1), f), 0);
    }
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return Frames.repeat(
        count,
        coordinates(),
        () ->
            factors.stream()
                .flatMapToDouble(
                    factor -> Arrays.stream(factor.randomPoints(1, random).coordinates()))
                .toArray());
  }

  /** The tuples of levels with the smallest summed eigenvalues. */
  @Override
  public Levels levels(int count) {
    Checks.inRange("The number of levels", count, 1, 100_000);
    List<Levels> parts =
        factors.stream().map(factor -> factor.levels(Math.min(count, factor.maxLevels()))).toList();
    Tuples tuples = new Tuples(parts.stream().map(Levels::spectrum).toList());
    int[][] kept = tuples.ascending().limit(count).toArray(int[][]::new);
    Checks.inRange("The number of levels", count, 1, kept.length);
    return new Zonal(this, parts, kept, tuples.spectrum(kept, coupling));
  }

  @Override
  public Optional<Directions> directions() {
    return factors.stream()
        .map(Space::directions)
        .reduce((first, second) -> first.flatMap(own -> second.map(own::and)))
        .orElseThrow();
  }

  @Override
  public int maxLevels() {
    return (int)
        Math.min(
            100_000, factors.stream().mapToDouble(Space::maxLevels).reduce(1, (a, b) -> a * b));
  }

  @Override
  public Basis basis(Truncation truncation) {
    if (truncation.degree() != null) {
      throw new BadInputException(
          "A product of spaces has no %s. Give %s.", Setting.DEGREE, Setting.RANK);
    }
    int rank =
        Checks.inRange(
            Setting.RANK,
            Objects.requireNonNullElse(truncation.rank(), Spectra.DEFAULT_RANK),
            1,
            Spectra.MAX_RANK);
    return TensorBasis.of(this, truncation.features(), rank, truncation.seed());
  }

  private record Zonal(Product space, List<Levels> parts, int[][] tuples, Spectrum spectrum)
      implements Levels {
    @Override
    public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
      Arrays.fill(byLevel, 1);
      for (int f = 0; f < parts.size(); f++) {
        double[] own = new double[parts.get(f).spectrum().levels()];
        parts
            .get(f)
            .correlations(
                space.project(x.slice(i, i + 1), f),
                0,
                space.project(y.slice(j, j + 1), f),
                0,
                own);
        for (int l = 0; l < byLevel.length; l++) {
          byLevel[l] *= own[tuples[l][f]];
        }
      }
    }
  }
}
