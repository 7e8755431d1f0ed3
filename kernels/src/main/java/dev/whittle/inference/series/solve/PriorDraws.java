package dev.whittle.inference.series.solve;

import dev.whittle.inference.series.Distinct;
import dev.whittle.inference.series.Groups;
import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.Part;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.inference.series.TimeKernel;
import dev.whittle.inference.site.SiteKernel;
import dev.whittle.inference.vecchia.Seeds;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Draws of the prior, each one function of place and moment.
 *
 * @param fields each part's field
 */
public record PriorDraws(SeriesKernel kernel, List<SiteKernel> fields, int count, long seed)
    implements Field {
  /** The numbers of one batch of moments. */
  private static final int BATCH_VALUES = 1 << 21;

  @Override
  public Matrix at(Points points) {
    Matrix draws = Matrix.zeros(points.count(), count);
    for (int k = 0; k < count; k++) {
      draws.columnRange(k, 1).copyFrom(Matrix.column(one(k, points, cell -> 1)));
    }
    return draws;
  }

  /** One draw, with some amplitude of the passing parts at each point. */
  double[] one(int draw, Points points, IntToDoubleFunction amplitudes) {
    Distinct places = Distinct.among(Moment.places(points));
    Distinct moments = Distinct.among(Moment.alone(points));
    double[] sum = new double[points.count()];
    for (int p = 0; p < fields.size(); p++) {
      Part part = kernel.parts().get(p);
      long own = Seeds.mix(Seeds.mix(seed, draw), p);
      double[] field =
          field(part.time(), fields.get(p).root(own), places, moments, Seeds.mix(own, 0));
      double[] shares =
          part.own() > 0
              ? shares(part.time(), places, moments, Seeds.mix(own, 1))
              : new double[sum.length];
      for (int i = 0; i < sum.length; i++) {
        sum[i] +=
            (part.passes() ? amplitudes.applyAsDouble(i) : 1)
                * (Math.sqrt(part.variance()) * field[i] + Math.sqrt(part.own()) * shares[i]);
      }
    }
    return sum;
  }

  private static double[] field(
      TimeKernel time, SiteKernel.Root root, Distinct places, Distinct moments, long seed) {
    WhitePath path = new WhitePath(time, root.noises(), seed);
    int times = moments.points().count();
    int batch = Math.max(1, Math.min(256, BATCH_VALUES / root.noises()));
    Groups batches =
        Groups.of(Arrays.stream(moments.of()).map(m -> m / batch).toArray(), times / batch + 1);
    double[] values = new double[places.of().length];
    for (int b : batches.present()) {
      Matrix white = Matrix.zeros(root.noises(), Math.min(batch, times - b * batch));
      for (int j = 0; j < white.columns(); j++) {
        white
            .columnRange(j, 1)
            .copyFrom(Matrix.column(path.at(Moment.of(moments.points(), b * batch + j))));
      }
      int[] points = batches.get(b);
      Distinct present =
          Distinct.among(
              places.points().select(Arrays.stream(points).map(i -> places.of()[i]).toArray()));
      Matrix coloured = root.colour().apply(present.points(), white);
      for (int k = 0; k < points.length; k++) {
        values[points[k]] = coloured.get(present.of()[k], moments.of()[points[k]] % batch);
      }
    }
    return values;
  }

  private static double[] shares(TimeKernel time, Distinct places, Distinct moments, long seed) {
    Groups byPlace = Groups.of(places.of(), places.points().count());
    double[] values = new double[places.of().length];
    for (int place : byPlace.present()) {
      WhitePath path = new WhitePath(time, 1, Seeds.mix(seed, places.points().hash(place)));
      for (int i : byPlace.get(place)) {
        values[i] = path.at(Moment.of(moments.points(), moments.of()[i]))[0];
      }
    }
    return values;
  }
}
