package dev.whittle.fit;

import dev.whittle.catalog.Resolution;
import dev.whittle.design.Adjustment;
import dev.whittle.design.BlendColumns;
import dev.whittle.design.Design;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Layout;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Outlook;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.likelihood.Belief;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.linalg.Matrix;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Solution;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimedBasis;
import dev.whittle.table.Timeline;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Turns blocks of rows into beliefs about their latent values. A block's columns are the trend's
 * terms, then any offset, and for targets the squared error and whatever else a job needs.
 *
 * @param noise the error variance of a row of weight 1
 */
public record Beliefs(
    List<BlockFunction> marginals, Shape shape, Likelihood likelihood, double noise)
    implements Serializable {
  /**
   * What the numbers of a block mean.
   *
   * @param order the coordinate that tells a derivative from a value, or −1
   * @param outlook null unless the fields are known only over a period
   * @param adjustment null unless the rows are targets of a blend. Two numbers then follow the
   *     squared error: see {@link BlendColumns}.
   */
  public record Shape(
      int terms,
      boolean hasOffset,
      int order,
      @Nullable Outlook outlook,
      @Nullable Adjustment adjustment)
      implements Serializable {
    public static Shape of(Design design, Settings settings, Layout layout) {
      int order = layout.coordinates() - (design.timeline() == null ? 1 : 2);
      return new Shape(
          design.terms().size(),
          design.hasOffset(),
          design.hasDerivatives() ? order : -1,
          outlookOf(design.timeline(), settings),
          null);
    }

    public Shape with(@Nullable Adjustment other) {
      return new Shape(terms, hasOffset, order, outlook, other);
    }

    /**
     * Cosines swing widely as soon as the data end, unless a variance that the user gave holds them
     * down. Steps never do.
     */
    public static @Nullable Outlook outlookOf(@Nullable Timeline timeline, Settings settings) {
      if (timeline == null || !timeline.bounded()) {
        return null;
      }
      Period seen = timeline.seen();
      boolean held =
          settings.resolution() == Resolution.FULL
              || settings.learning().isGiven(Parameter.VARIANCE);
      Period known =
          seen == null || held || seen.start() == seen.end()
              ? TimedBasis.reach(timeline.period())
              : seen;
      return new Outlook(known.start(), known.end());
    }

    /** A field's means and variances at any time. */
    public Matrix marginals(BlockFunction field, Points points, double[][] columns) {
      return outlook == null
          ? field.apply(points, covariates(columns))
          : outlook.marginals(field::apply, points, covariates(columns));
    }

    /** A field's draws at any time. */
    public Matrix draws(Draws field, Points points, double[][] columns) {
      return outlook == null
          ? field.at(points, covariates(columns))
          : outlook.draws(field::at, points, covariates(columns));
    }

    public double[][] covariates(double[][] columns) {
      return Arrays.copyOf(columns, terms);
    }

    boolean isDerivative(Points points, int row) {
      return order >= 0 && points.get(row, order) != 0;
    }

    /** A row's offset, on the latent scale. */
    public double offset(Likelihood likelihood, double[][] columns, int row) {
      return hasOffset ? likelihood.link(columns[terms][row]) : 0;
    }

    /** The column of a target's squared error, which follows any offset. */
    private int squaredError() {
      return terms + (hasOffset ? 1 : 0);
    }

    /** The one further number that a job may have asked of a target. */
    public double extra(double[][] columns, int row) {
      return columns[squaredError() + (adjustment == null ? 1 : 3)][row];
    }
  }

  public static Beliefs of(List<? extends Solution<?>> fields, Shape shape, Likelihood likelihood) {
    return new Beliefs(
        fields.stream().map(field -> field.marginals()).toList(),
        shape,
        likelihood,
        fields.get(0).summary().hyperparameters().noise());
  }

  /** The belief at each target. */
  public IntFunction<Belief> at(Points points, double[][] columns) {
    int error = shape.squaredError();
    IntFunction<Belief> plain = at(points, columns, row -> columns[error][row], true);
    Adjustment adjustment = shape.adjustment;
    if (adjustment == null) {
      return plain;
    }
    return row -> {
      Belief belief = plain.apply(row);
      int platform = (int) columns[error + 1][row];
      // The densest platform sets the local factor, which says nothing of another's noise.
      double independent =
          adjustment.blend().weighed() ? noise * columns[error][row] : belief.noise();
      return Belief.of(
          belief.mean() + adjustment.known(platform, points, row),
          belief.variance() * adjustment.scale(belief.variance(), points, row)
              + adjustment.added(platform, points, row),
          independent + columns[error + 2][row]);
    };
  }

  private IntFunction<Belief> at(
      Points points, double[][] columns, IntToDoubleFunction squaredError, boolean varying) {
    List<Matrix> fields =
        marginals.stream().map(field -> shape.marginals(field, points, columns)).toList();
    Matrix first = fields.get(0);
    return row -> {
      double offset = shape.offset(likelihood, columns, row);
      double factor = first.columns() > 2 ? first.get(row, 2) : 1;
      double[] means = new double[fields.size()];
      double[] variances = new double[fields.size()];
      for (int c = 0; c < means.length; c++) {
        means[c] = fields.get(c).get(row, 0) + offset;
        variances[c] = fields.get(c).get(row, 1) / (varying ? 1 : factor);
      }
      return new Belief(
          means,
          variances,
          noise * (varying ? factor : 1) * squaredError.applyAsDouble(row),
          shape.isDerivative(points, row));
    };
  }

  /** The belief at each observation, without any local factor, which its own error would raise. */
  IntFunction<Belief> at(Observations rows) {
    return at(rows.points(), rows.covariates(), row -> 1 / rows.weight(row), false);
  }
}
