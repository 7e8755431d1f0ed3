package dev.whittle.inference.series.near;

import dev.whittle.inference.series.Part;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.linalg.Matrix;
import java.util.Arrays;
import java.util.List;

/**
 * The whole kernel among the sites of one patch, and any further places after them. Thread-safe.
 *
 * @param sites the patch's sites
 * @param blocks each part's field among those and the further places, column by column
 */
public record PatchKernel(SeriesKernel kernel, int[] sites, List<double[]> blocks, int size) {
  /**
   * The recurring parts can be learnt from other times, so they count this little toward a site's
   * distance.
   */
  private static final double RECURRING = 0.05;

  public static PatchKernel of(SeriesKernel kernel, int[] sites, List<Matrix> blocks) {
    return new PatchKernel(
        kernel, sites, blocks.stream().map(Matrix::toArray).toList(), blocks.get(0).rows());
  }

  /**
   * The patch's sites as one place sees them, the most alike first.
   *
   * @param places their places in the patch
   * @param distances the variance by which each differs from that place at the same moment, halved
   */
  public record View(int[] places, double[] distances) {}

  public View from(int place) {
    double[] distances = new double[sites.length];
    for (int p = 0; p < blocks.size(); p++) {
      Part part = kernel.parts().get(p);
      double[] block = blocks.get(p);
      double weight = part.passes() ? 1 : RECURRING;
      for (int k = 0; k < sites.length; k++) {
        double field =
            (block[place * size + place] + block[k * size + k]) / 2 - block[place * size + k];
        distances[k] += weight * (part.variance() * field + (k == place ? 0 : part.own()));
      }
    }
    long[] keys = new long[sites.length];
    Arrays.setAll(
        keys, k -> (long) Float.floatToIntBits((float) Math.max(0, distances[k])) << 32 | k);
    Arrays.sort(keys);
    int[] places = Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
    return new View(
        places, Arrays.stream(places).mapToDouble(k -> Math.max(0, distances[k])).toArray());
  }

  /** The upper triangle of the covariance of some looks, with their noise. */
  public Matrix covariance(Looks looks) {
    int count = looks.count();
    double[] upper = new double[count * count];
    for (int p = 0; p < blocks.size(); p++) {
      Part part = kernel.parts().get(p);
      double[] inTime = looks.inTime(part);
      double[] inSpace = looks.inSpace(part, blocks.get(p), size);
      for (int j = 0, start = 0; j < count; start += ++j) {
        for (int i = 0; i <= j; i++) {
          upper[j * count + i] += inTime[start + i] * inSpace[start + i];
        }
      }
    }
    for (int i = 0; i < count; i++) {
      // The last term covers rounding, and the error of the kernels' tables.
      upper[i * count + i] += kernel.noise() / looks.weight(i) + 1e-11 * upper[i * count + i];
    }
    return Matrix.view(upper, 0, count, count);
  }
}
