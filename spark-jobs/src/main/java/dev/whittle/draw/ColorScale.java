package dev.whittle.draw;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A perceptually uniform colour map over a range of values. */
public record ColorScale(Palette palette, double low, double high) {
  /**
   * Evenly spaced stops of two public-domain maps by Smith and van der Walt, and a diverging one.
   */
  public enum Palette {
    VIRIDIS(
        0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725),
    MAGMA(0x000004, 0x1d1147, 0x51127c, 0x832681, 0xb73779, 0xe75263, 0xfc8961, 0xfec488, 0xfcfdbf),
    DIVERGING(0x1c3f7c, 0x4f8fc4, 0xf7f7f5, 0xd9704f, 0x7c1420);

    @SuppressWarnings("ImmutableEnumChecker")
    private final int[] stops;

    Palette(int... stops) {
      this.stops = stops;
    }

    /** The colour at a fraction from 0 to 1. */
    public int rgb(double fraction) {
      double place = Math.max(0, Math.min(1, fraction)) * (stops.length - 1);
      int below = Math.min((int) place, stops.length - 2);
      int rgb = 0;
      for (int shift = 0; shift <= 16; shift += 8) {
        int from = (stops[below] >> shift) & 0xff;
        int to = (stops[below + 1] >> shift) & 0xff;
        rgb |= (int) Math.round(from + (place - below) * (to - from)) << shift;
      }
      return rgb;
    }
  }

  /** A scale for all but the most extreme half percent of values at each end. */
  public static ColorScale spanning(Palette palette, float[]... arrays) {
    int stride =
        (int) (Arrays.stream(arrays).mapToLong(values -> values.length).sum() / 200_000) + 1;
    double[] sorted =
        Arrays.stream(arrays)
            .flatMapToDouble(
                values ->
                    IntStream.iterate(0, i -> i < values.length, i -> i + stride)
                        .mapToDouble(i -> values[i]))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (sorted.length == 0) {
      return new ColorScale(palette, 0, 1);
    }
    double low = sorted[sorted.length / 200];
    double high = sorted[sorted.length - 1 - sorted.length / 200];
    if (palette == Palette.DIVERGING) {
      high = Math.max(Math.abs(low), Math.abs(high));
      low = -high;
    }
    double margin = high > low ? 0 : Math.max(1e-30, low == 0 ? 1 : 0.01 * Math.abs(low));
    return new ColorScale(palette, low - margin, high + margin);
  }

  public double fraction(double value) {
    return (value - low) / (high - low);
  }

  /** The colour of a value, as 0xRRGGBB. */
  public int rgb(double value) {
    return palette.rgb(fraction(value));
  }
}
