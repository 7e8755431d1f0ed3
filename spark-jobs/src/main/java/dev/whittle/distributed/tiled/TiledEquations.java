package dev.whittle.distributed.tiled;

import dev.whittle.Progress;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Equations;
import dev.whittle.space.Statistics;
import dev.whittle.space.Totals;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Normal equations whose Gram matrix and factor stay on the executors until they are closed. */
public final class TiledEquations implements Equations, AutoCloseable {
  private final Basis basis;
  private final TiledGram gram;
  private final Matrix projections;
  private final Totals totals;
  private final Progress progress;
  private @Nullable TiledFactor latest;

  /** Takes all but the Gram matrix from the statistics. */
  public TiledEquations(Basis basis, TiledGram gram, Statistics statistics, Progress progress) {
    this.basis = basis;
    this.gram = gram;
    this.projections = basis.sketcher().project(statistics.sums().linear());
    this.totals = statistics.totals();
    this.progress = progress;
  }

  @Override
  public Basis basis() {
    return basis;
  }

  @Override
  public Matrix projections() {
    return projections;
  }

  @Override
  public Totals totals() {
    return totals;
  }

  @Override
  public double[] gramDiagonal() {
    return gram.diagonal();
  }

  /** How the matrix is laid out, in a phrase for users. */
  public String description() {
    TileGrid grid = gram.grid();
    return String.format(
        Locale.ROOT,
        "%,d tiles of %,d rows on %,d partitions",
        grid.tiles(),
        Math.min(grid.side(), grid.size()),
        grid.partitions());
  }

  /** Learning starts on leading blocks. The driver takes those that it has room for. */
  @Override
  public Workspace newWorkspace() {
    int room = (int) Math.sqrt(Runtime.getRuntime().maxMemory() / 6.0 / Double.BYTES);
    int small = Math.min(size() / 4, room);
    return new Workspace() {
      private @Nullable Workspace onDriver;

      @Override
      public Factor factor(double[] diagonal) {
        releaseFactor();
        if (diagonal.length > small) {
          onDriver = null;
          if (latest != null) {
            // A second factorisation is learning, and more will follow.
            gram.keep();
          }
          latest = new TiledFactor(gram, diagonal, progress);
          return latest;
        }
        if (onDriver == null) {
          onDriver = Workspace.of(gram.gather(small));
        }
        return onDriver.factor(diagonal);
      }
    };
  }

  /** The root of the latest posterior, if its evaluator has no smaller table of the variance. */
  public Optional<TiledRoot> root() {
    return Optional.ofNullable(latest).flatMap(TiledFactor::root);
  }

  private void releaseFactor() {
    if (latest != null) {
      latest.release();
    }
  }

  @Override
  public void close() {
    releaseFactor();
    gram.release();
  }
}
