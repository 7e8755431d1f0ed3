package dev.whittle.design;

import dev.whittle.inference.blend.CorrelatedErrors;
import dev.whittle.inference.blend.PlatformCells;
import dev.whittle.space.raster.FirstGuess;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a model on the globe keeps of its first guess and of its platforms. Row i, of platform p, is
 *
 * <pre>
 * yᵢ = guess(xᵢ) + trend + field(xᵢ) + correlated[p](xᵢ) + εᵢ,    var εᵢ = noise · factor[p] · errorᵢ²
 * </pre>
 *
 * <p>Each platform's bias is a term of the trend.
 *
 * @param platforms empty if the rows were not looked at
 * @param noise that of the first platform, whose factor is 1; or null if no factor was learnt
 * @param check the sds beyond which rows are set aside, or infinity
 */
public record Blend(
    @Nullable Guess guess,
    List<Platform> platforms,
    @Nullable Double noise,
    @Nullable CorrelatedErrors correlated,
    double check)
    implements Serializable {
  public static final Blend NONE = new Blend(null, List.of(), null, null, Double.POSITIVE_INFINITY);

  /** The column, if a table has it, that holds each row's {@link #kindOfErrors}. */
  public static final String STATED = "whittle_stated";

  /**
   * A first guess, with what the rows said of it.
   *
   * @param usualVariance the mean at the rows of its own variance, which the field's kernel has
   *     therefore learnt
   * @param departure the variance of the field about it at the rows
   */
  public record Guess(FirstGuess field, double usualVariance, double departure)
      implements Serializable {
    /** The trust in each band, in words. */
    public String trust() {
      return Arrays.stream(field.trust())
          .mapToObj(share -> Math.round(100 * share) + "%")
          .collect(Collectors.joining(", "));
    }
  }

  /**
   * One platform.
   *
   * @param rows those that were used
   * @param squaredError the mean square of the errors that its rows state, or 1
   */
  public record Platform(String name, long rows, long rejected, double factor, double squaredError)
      implements Serializable {}

  /** What is known of a table's errors, as {@link PlatformCells} takes it. */
  public static double kindOfErrors(ColumnReader reader) {
    return reader.statesErrors()
        ? PlatformCells.OWN_UNIT
        : reader.find(Role.ERROR).isPresent() ? PlatformCells.ANY_UNIT : 0;
  }

  public List<String> names() {
    return platforms.stream().map(Platform::name).toList();
  }

  /** Whether each platform has a factor of its own. */
  public boolean weighed() {
    return noise != null;
  }

  /** Whether a posterior needs more than its solver gives. */
  public boolean adjusts() {
    return guess != null || correlated != null || weighed();
  }

  /** The variance of a platform's correlated error. */
  public double correlatedVariance(int platform) {
    return correlated == null ? 0 : correlated.variance(platform);
  }
}
