package dev.whittle.space.hamming;

import dev.whittle.space.Points;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import dev.whittle.space.support.PointwiseBasis;
import java.util.Arrays;
import java.util.Optional;

/**
 * The eigenfunctions of a Hamming graph: in level l, products of a Helmert contrast at each of l
 * positions. On a hypercube they are the Walsh functions.
 */
final class Contrasts extends PointwiseBasis {
  private static final long serialVersionUID = 1L;

  private final Hamming space;

  Contrasts(Hamming space, int levels) {
    super(space, Spectra.slice(space.spectrum(), 0, levels));
    this.space = space;
  }

  /** A level lists its functions by last position, so those that can be extended come first. */
  @Override
  protected void evaluate(Points points, int i, double[] values) {
    values[0] = 1;
    int[] before = new int[space.length()];
    Arrays.fill(before, 1);
    for (int l = 1, lower = 0, at = 1; l < spectrum().levels(); l++) {
      int start = at;
      for (int position = 0; position < before.length; position++) {
        int extendable = before[position];
        before[position] = at - start;
        for (int c = 1; c < space.alphabet(); c++) {
          double contrast = contrast(c, (int) points.get(i, position));
          for (int f = 0; f < extendable; f++) {
            values[at++] = contrast * values[lower + f];
          }
        }
      }
      lower = start;
    }
  }

  /** Letter c against the letters before it, with mean square 1 over the alphabet. */
  private double contrast(int c, int letter) {
    return letter > c ? 0 : (letter < c ? 1 : -c) * Math.sqrt(space.alphabet() / (c * (c + 1.0)));
  }

  @Override
  public Spectrum omitted() {
    return space.levelsAfter(spectrum().levels());
  }

  @Override
  public String description() {
    return size() + " interactions of up to " + (spectrum().levels() - 1) + " positions";
  }

  @Override
  public Optional<double[]> constant() {
    return firstFunction();
  }
}
