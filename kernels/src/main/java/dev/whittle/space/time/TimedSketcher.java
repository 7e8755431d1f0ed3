package dev.whittle.space.time;

import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import dev.whittle.space.Accumulator;
import dev.whittle.space.Points;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Sums;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sketches space and time with the space's own sketcher, so a row costs a few dozen of its rows and
 * not the square of the rank.
 *
 * <p>Since 2 cos au cos bu = cos (a − b)u + cos (a + b)u, the Gram matrix needs the space's under
 * the weights w cos cu, for each c below twice the number of cosines. Weights must be positive, so
 * sketch c has w (1 + cos cu), and half of sketch 0 is taken off afterwards.
 */
record TimedSketcher(TimedBasis basis, Sketcher space, int[][] places) implements Sketcher {
  private int sketches() {
    return 2 * places.length - 1;
  }

  @Override
  public Sketcher sharedBy(int accumulators) {
    return new TimedSketcher(basis, space.sharedBy(accumulators), places);
  }

  @Override
  public Accumulator newAccumulator(int channels) {
    Sketcher each = space.sharedBy(sketches());
    List<Accumulator> parts =
        Stream.generate(() -> each.newAccumulator(channels)).limit(sketches()).toList();
    return new Accumulator() {
      @Override
      public void add(Points points, double[][] weighted) {
        Points where = Period.places(points);
        int count = points.count();
        double[] first =
            IntStream.range(0, count).mapToDouble(i -> Math.cos(basis.angle(points, i))).toArray();
        double[] previous = first.clone();
        double[] current = DoubleArrays.filled(count, 1);
        double[][] modulated = new double[channels][count];
        for (Accumulator part : parts) {
          for (int i = 0; i < count; i++) {
            for (int z = 0; z < channels; z++) {
              modulated[z][i] = weighted[z][i] * Math.max(0, 1 + current[i]);
            }
            double next = 2 * first[i] * current[i] - previous[i];
            previous[i] = current[i];
            current[i] = next;
          }
          part.add(where, modulated);
        }
      }

      @Override
      public Sums sums() {
        List<Sums> all = parts.stream().map(Accumulator::sums).toList();
        double[][] linear = new double[channels][];
        Arrays.setAll(
            linear,
            z ->
                all.stream()
                    .limit(places.length)
                    .flatMapToDouble(s -> Arrays.stream(s.linear()[z]))
                    .toArray());
        return new Sums(
            all.stream().flatMapToDouble(s -> Arrays.stream(s.quadratic())).toArray(), linear);
      }
    };
  }

  private static double[] piece(double[] joined, int index, int pieces) {
    int length = joined.length / pieces;
    return Arrays.copyOfRange(joined, index * length, (index + 1) * length);
  }

  @Override
  public SymmetricMatrix gram(double[] quadratic) {
    List<SymmetricMatrix> grams =
        IntStream.range(0, sketches())
            .mapToObj(c -> space.gram(piece(quadratic, c, sketches())))
            .toList();
    SymmetricMatrix gram = SymmetricMatrix.zeros(basis.size());
    for (int b = 0; b < places.length; b++) {
      for (int a = 0; a <= b; a++) {
        double scale = TimedBasis.norm(a) * TimedBasis.norm(b) / 2;
        for (int k = 0; k < places[b].length; k++) {
          for (int j = 0; j < places[a].length; j++) {
            double sum =
                grams.get(b - a).get(j, k) + grams.get(a + b).get(j, k) - grams.get(0).get(j, k);
            gram.set(places[a][j], places[b][k], scale * sum);
          }
        }
      }
    }
    return gram;
  }

  @Override
  public Blocks blocks(double[] quadratic) {
    Blocks[] grams = new Blocks[sketches()];
    Arrays.setAll(grams, c -> space.blocks(piece(quadratic, c, sketches())));
    return new TimedBlocks(grams, places);
  }

  @Override
  public Matrix project(double[][] linear) {
    List<Matrix> parts =
        IntStream.range(0, places.length)
            .mapToObj(
                a ->
                    space.project(
                        Arrays.stream(linear)
                            .map(z -> piece(z, a, places.length))
                            .toArray(double[][]::new)))
            .toList();
    Matrix projections = Matrix.zeros(basis.size(), linear.length);
    for (int a = 0; a < places.length; a++) {
      for (int z = 0; z < linear.length; z++) {
        for (int j = 0; j < places[a].length; j++) {
          projections.set(
              places[a][j],
              z,
              TimedBasis.norm(a) * (parts.get(a).get(j, z) - parts.get(0).get(j, z) / 2));
        }
      }
    }
    return projections;
  }

  @Override
  public double accumulatorBytes() {
    return sketches() * space.sharedBy(sketches()).accumulatorBytes();
  }

  @Override
  public boolean sharesUnit() {
    return space.sharesUnit();
  }
}
