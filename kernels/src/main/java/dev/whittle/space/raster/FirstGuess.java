package dev.whittle.space.raster;

import dev.whittle.linalg.DoubleArrays;
import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A field from which an analysis starts. An old field may have the right climate and the wrong
 * eddies, so it is split into bands of scale, and each has a trust of its own:
 *
 * <pre>value = Σ trust[b] · band[b]</pre>
 *
 * <p>Places are in degrees. Immutable and thread-safe.
 */
public final class FirstGuess implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The sds, in degrees, of the Gaussians that divide the bands. */
  private static final double[] SCALES = {0.5, 2, 8};

  public static final int BANDS = SCALES.length + 1;

  private final Raster detail;

  /** Serves wherever the detail does not. */
  private final @Nullable Raster globe;

  private final double[] trust;
  private final double spread;
  private transient volatile Raster @Nullable [] blurred;

  private FirstGuess(Raster detail, @Nullable Raster globe, double[] trust) {
    this.detail = detail;
    this.globe = globe;
    this.trust = trust;
    spread = detail.spread();
  }

  /** A guess that is trusted whole. */
  public static FirstGuess of(Raster detail, @Nullable Raster globe) {
    return new FirstGuess(detail, globe, DoubleArrays.filled(BANDS, 1));
  }

  /** The same field with a trust in each band, from the finest to the broadest. */
  public FirstGuess trusting(double[] shares) {
    return new FirstGuess(detail, globe, shares.clone());
  }

  /** The guess of scale · value + shift. */
  public FirstGuess converted(double scale, double shift) {
    return new FirstGuess(
        detail.converted(scale, shift),
        globe == null ? null : globe.converted(scale, shift),
        trust);
  }

  public double[] trust() {
    return trust.clone();
  }

  /** The raster that has its detail. */
  public Raster detail() {
    return detail;
  }

  /** The sd of that raster's values. */
  public double sd() {
    return Math.sqrt(spread);
  }

  private double whole(double lon, double lat) {
    return (globe != null && detail.beyond(lon, lat) > 0 ? globe : detail).value(lon, lat);
  }

  private Raster[] blurred() {
    Raster[] known = blurred;
    if (known == null) {
      Raster sampled = Blur.sample(this::whole);
      known =
          Arrays.stream(SCALES).mapToObj(scale -> Blur.of(sampled, scale)).toArray(Raster[]::new);
      blurred = known;
    }
    return known;
  }

  /** One band at a place, whatever its trust. The bands add up to the field as it was given. */
  public double band(int band, double lon, double lat) {
    return (band == 0 ? whole(lon, lat) : blurred()[band - 1].value(lon, lat))
        - (band == SCALES.length ? 0 : blurred()[band].value(lon, lat));
  }

  /** The part of the field that is trusted. */
  public double value(double lon, double lat) {
    double value = trust[0] * whole(lon, lat);
    for (int b = 1; b < BANDS; b++) {
      value +=
          trust[b] == trust[b - 1]
              ? 0
              : (trust[b] - trust[b - 1]) * blurred()[b - 1].value(lon, lat);
    }
    return value;
  }

  /**
   * The variance of the field's own error, as far as it is known: an earlier model's, or that of
   * leaving a grid's data.
   */
  public double variance(double lon, double lat) {
    double beyond = detail.beyond(lon, lat);
    if (globe != null && beyond > 0) {
      return globe.variance(lon, lat);
    }
    return detail.variance(lon, lat) + spread * Raster.forgotten(beyond);
  }

  public void store(NamedArrays arrays) {
    arrays.put("trust", trust);
    detail.store(arrays.within("detail."));
    if (globe != null) {
      globe.store(arrays.within("globe."));
    }
  }

  /** Reads what {@link #store} wrote, if it did. */
  public static Optional<FirstGuess> restore(NamedArrays arrays) {
    return arrays.has("trust")
        ? Optional.of(
            new FirstGuess(
                Raster.restore(arrays.within("detail.")),
                arrays.has("globe.values") ? Raster.restore(arrays.within("globe.")) : null,
                arrays.get("trust")))
        : Optional.empty();
  }
}
