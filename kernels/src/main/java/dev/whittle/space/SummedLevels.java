package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import java.util.Arrays;

/** Levels with no addition theorem. */
record SummedLevels(Basis basis) implements Levels {
  @Override
  public Spectrum spectrum() {
    return basis.spectrum();
  }

  @Override
  public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
    Matrix left = basis.features(x.slice(i, i + 1));
    Matrix right = basis.features(y.slice(j, j + 1));
    int[] levels = basis.levels();
    int[] counts = new int[byLevel.length];
    Arrays.fill(byLevel, 0);
    for (int f = 0; f < levels.length; f++) {
      byLevel[levels[f]] += left.get(f, 0) * right.get(f, 0);
      counts[levels[f]]++;
    }
    Arrays.setAll(byLevel, l -> byLevel[l] / counts[l]);
  }
}
