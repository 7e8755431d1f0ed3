package dev.whittle.space.noncompact;

import dev.whittle.space.Points;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import dev.whittle.space.support.PointwiseBasis;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Random Fourier features that serve every ν and κ. Frequencies t are stratified evenly in log(1 +
 * t/t₀), whatever the kernel. Each is a level with eigenvalue t², a cosine and a sine, and its
 * importance weight in place of a multiplicity.
 */
public final class PlaneWaves extends PointwiseBasis {
  private static final long serialVersionUID = 1L;

  private static final int TAIL_BANDS = 200;
  private static final double TAIL_WIDTH = 0.07;

  private final Noncompact space;
  private final Draw draw;

  /** The frequencies, with the direction of each. */
  record Draw(Truncation truncation, Spectrum kept, Spectrum omitted, double[][] directions)
      implements Serializable {}

  PlaneWaves(Noncompact space, Draw draw) {
    super(space, draw.kept, IntStream.range(0, 2 * draw.kept.levels()).map(f -> f / 2).toArray());
    this.space = space;
    this.draw = draw;
  }

  static Draw draw(Noncompact space, int octaves, int count, long seed) {
    // A stored model keeps only the seed, and java.util.Random's sequence is part of its contract.
    Random random = new Random(seed);
    double span = octaves * Math.log(2);
    double[][] directions = new double[count + TAIL_BANDS][];
    double[] eigenvalues = new double[directions.length];
    double[] logWeights = new double[directions.length];
    for (int l = 0; l < directions.length; l++) {
      double width = l < count ? span / count : TAIL_WIDTH;
      double position =
          l < count ? (l + 1 - random.nextDouble()) * width : span + (l - count + 0.5) * width;
      double frequency = space.baseFrequency() * Math.expm1(position);
      directions[l] = space.randomDirection(random);
      eigenvalues[l] = frequency * frequency;
      logWeights[l] = space.logDensity(frequency, directions[l]) + position + Math.log(width);
    }
    Spectrum all = new Spectrum(space.dimension(), eigenvalues, logWeights);
    return new Draw(
        new Truncation(Truncation.Features.RANDOM, octaves, 2 * count, seed),
        Spectra.slice(all, 0, count),
        Spectra.slice(all, count, all.levels()),
        Arrays.copyOf(directions, count));
  }

  @Override
  protected void evaluate(Points points, int i, double[] values) {
    double[] wave = new double[2];
    for (int l = 0; l < draw.directions.length; l++) {
      space.wave(draw.directions[l], points, i, wave);
      double amplitude = Math.sqrt(2) * Math.exp(wave[0]);
      double phase = Math.sqrt(draw.kept.eigenvalues()[l]) * wave[1];
      values[2 * l] = amplitude * Math.cos(phase);
      values[2 * l + 1] = amplitude * Math.sin(phase);
    }
  }

  @Override
  public Truncation truncation() {
    return draw.truncation;
  }

  @Override
  public Spectrum omitted() {
    return draw.omitted;
  }

  @Override
  public String description() {
    double highest = Math.sqrt(draw.kept.eigenvalues()[draw.kept.levels() - 1]);
    return String.format(
        Locale.ROOT,
        "%d random Fourier features, which resolve detail down to about %.3g",
        size(),
        Math.PI / highest);
  }
}
