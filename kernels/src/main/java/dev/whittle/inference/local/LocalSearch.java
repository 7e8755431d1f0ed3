package dev.whittle.inference.local;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Search;
import dev.whittle.kernel.Matern;
import dev.whittle.space.Embedding;
import dev.whittle.space.Totals;
import java.util.Map;

/** Where the local stage's learning starts, and how far it may go. */
record LocalSearch(
    Embedding embedding, Search search, Hyperparameters guess, double size, double duration) {
  /** Lengths may range this far below the data's extent. */
  private static final double FINEST = 1e-6;

  /** Beyond this, ν changes little, and learning only crawls. */
  private static final double SMOOTHEST_FINE = 8;

  /** One kernel, with a time scale if there is time. */
  static LocalSearch of(
      Embedding embedding, CellTable cells, Totals totals, Mean mean, Learning learning) {
    double size = spread(embedding, cells, false);
    double duration = spread(embedding, cells, true);
    Search search = Search.of(learning, totals, mean, 30 * FINEST * size, size);
    Hyperparameters guess = Search.guess(totals, mean, size / 5).with(Parameter.NU, 0.8);
    if (hasAxis(embedding, Embedding.TIME)) {
      guess = guess.with(Parameter.TIMESCALE, duration);
      if (!learning.isGiven(Parameter.TIMESCALE)) {
        search = search.with(Parameter.TIMESCALE, FINEST * duration, duration / FINEST);
      }
    }
    return new LocalSearch(embedding, search, learning.begin(guess), size, duration);
  }

  private static boolean hasAxis(Embedding embedding, String axis) {
    return embedding.coordinates().stream().anyMatch(coordinate -> coordinate.axis().equals(axis));
  }

  /** The root mean square distance from the first cell, in time or in space. */
  private static double spread(Embedding embedding, CellTable cells, boolean inTime) {
    double squares = 0;
    double extent = 1;
    for (int a = 0; a < cells.points().dimension(); a++) {
      if (embedding.coordinates().get(a).axis().equals(Embedding.TIME) == inTime) {
        extent = embedding.coordinates().get(a).extent();
        for (int i = 0; i < cells.count(); i++) {
          squares += Math.pow(cells.points().get(i, a) - cells.points().get(0, a), 2);
        }
      }
    }
    return squares > 0 ? Math.sqrt(squares / cells.count()) : extent;
  }

  /**
   * Splits one learnt kernel into a fine and a large field, each with a length along every axis.
   */
  LocalSearch enriched(Hyperparameters plain) {
    Matern kernel = plain.kernel();
    double fine = Math.min(kernel.lengthscale() / 3, size / 30);
    double large = Math.min(size, Math.max(kernel.lengthscale(), 10 * fine));
    // Keeping σ²/κ^2ν keeps the field's roughness at short range.
    double shrunk = Math.pow(fine / kernel.lengthscale(), 2 * Math.min(kernel.nu(), 3));
    Hyperparameters start =
        plain.with(
            Map.of(
                Parameter.VARIANCE,
                kernel.variance() * shrunk,
                LocalKernel.LARGE_NU,
                1.5,
                LocalKernel.LARGE_VARIANCE,
                kernel.variance() / 2));
    Search wider =
        search
            .with(
                LocalKernel.LARGE_VARIANCE,
                search.lower().kernel().variance(),
                search.upper().kernel().variance())
            .with(LocalKernel.LARGE_NU, 0.4, 2.5);
    if (search.free().contains(Parameter.NOISE)) {
      // A noise near zero has no gradient, and would stay there whatever the new kernel needs.
      start = start.with(Parameter.NOISE, Math.max(plain.noise(), 1e-4 * guess.noise()));
    }
    if (search.free().contains(Parameter.NU)) {
      wider = wider.with(Parameter.NU, search.lower().kernel().nu(), SMOOTHEST_FINE);
    }
    for (String axis :
        embedding.coordinates().stream().map(Embedding.Coordinate::axis).distinct().toList()) {
      Parameter ofFine = LocalKernel.lengthscale("", axis);
      Parameter ofLarge = LocalKernel.lengthscale(LocalKernel.LARGE, axis);
      if (axis.equals(Embedding.TIME)) {
        double pace = plain.get(Parameter.TIMESCALE) / kernel.lengthscale();
        start = start.with(ofFine, Math.min(pace * fine, duration)).with(ofLarge, pace * large);
        wider = wider.with(ofLarge, FINEST * duration, duration / FINEST);
      } else {
        // The fine field is kept fine, or the two would be free to trade places.
        start = start.with(ofFine, fine).with(ofLarge, large);
        wider = wider.with(ofFine, FINEST * size, size / 5).with(ofLarge, FINEST * size, 10 * size);
      }
    }
    return new LocalSearch(embedding, wider, start, size, duration);
  }
}
