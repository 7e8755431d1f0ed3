package dev.whittle.inference.series;

import dev.whittle.inference.Trend;
import dev.whittle.inference.local.CellTable;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Channels;
import dev.whittle.space.Mergeable;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Rows, as the {@link Series} of their cells and what averaging them lost. Immutable.
 *
 * @param scatter the part of ZᵀWZ that lies within cells
 * @param repeats the rows that shared a cell with an earlier one
 * @param archive how its oldest cells make room for more, once it has been solved
 */
public record SeriesSketch(
    Totals totals, Series series, Matrix scatter, double repeats, @Nullable Archive archive)
    implements Mergeable<SeriesSketch> {
  /** About what a cell costs on the driver at the peak of a fit. */
  public static final double BYTES_PER_CELL = 700;

  /** The sketch of a block of rows, whose points end in their {@link Moment}. */
  public static SeriesSketch of(Observations rows) {
    Channels channels = new Channels(true);
    channels.add(rows);
    Totals totals = channels.totals().orElseThrow();
    Points points = new Points(rows.points().dimension(), rows.points().coordinates().clone());
    return merged(
        totals,
        CellTable.at(points, rows, totals.shifts()),
        DoubleArrays.filled(rows.count(), 1),
        Matrix.zeros(totals.channels(), totals.channels()),
        0);
  }

  private static SeriesSketch merged(
      Totals totals, CellTable rows, double[] amplitudes, Matrix scatter, double repeats) {
    Series series = Series.of(rows, amplitudes);
    if (series.count() == rows.count()) {
      return new SeriesSketch(totals, series, scatter, repeats, null);
    }
    Matrix before = rows.moments();
    Matrix after = series.table().moments();
    return new SeriesSketch(
        totals,
        series,
        Matrix.tabulate(
            scatter.rows(),
            scatter.rows(),
            (c, d) -> scatter.get(c, d) + before.get(c, d) - after.get(c, d)),
        repeats + rows.count() - series.count(),
        null);
  }

  /** The sketch of the rows of one or more. */
  public static SeriesSketch join(List<SeriesSketch> parts) {
    Totals totals = parts.stream().map(SeriesSketch::totals).reduce(Totals::plus).orElseThrow();
    return merged(
        totals,
        CellTable.join(
            parts.stream()
                .map(part -> part.series.table().rescaled(1, part.totals.shifts(), totals.shifts()))
                .toList()),
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.series.amplitudes())).toArray(),
        parts.stream().map(SeriesSketch::scatter).reduce(Matrix::plus).orElseThrow(),
        parts.stream().mapToDouble(SeriesSketch::repeats).sum());
  }

  @Override
  public SeriesSketch plus(SeriesSketch other) {
    SeriesSketch joined = join(List.of(this, other));
    return archive == null ? joined : joined.with(archive);
  }

  /** The same rows, with as many of the oldest folded as its archive asks before some more join. */
  public SeriesSketch withRoomFor(SeriesSketch more) {
    return archive == null ? this : archive.makeRoom(this, more.series.count());
  }

  /** The same rows with a rule for their history. */
  public SeriesSketch with(Archive rule) {
    return new SeriesSketch(totals, series, scatter, repeats, rule);
  }

  @Override
  public SeriesSketch times(double share) {
    if (share == 1) {
      return this;
    }
    return new SeriesSketch(
        totals.times(share),
        Series.of(
            series.table().rescaled(share, totals.shifts(), totals.shifts()), series.amplitudes()),
        Matrix.tabulate(scatter.rows(), scatter.rows(), (c, d) -> share * scatter.get(c, d)),
        share * repeats,
        archive);
  }

  /**
   * The same rows at other points. Cells that meet there are averaged, and how they differed is
   * forgotten.
   */
  SeriesSketch movedTo(Points points) {
    CellTable cells = series.table();
    return new SeriesSketch(
        totals,
        Series.of(new CellTable(points, cells.weights(), cells.means()), series.amplitudes()),
        scatter,
        repeats,
        archive);
  }

  /**
   * The log density of the rows around their cells' averages, less the part that their weights fix.
   */
  public double logDensityWithinCells(Trend trend, double noise) {
    return -(repeats * Math.log(2 * Math.PI * noise) + trend.misfit(scatter) / noise) / 2;
  }

  /** Writes all but the totals, of a sketch that has its archive. */
  public void store(NamedArrays arrays) {
    series.table().store(arrays);
    arrays.put("cells.amplitudes", series.amplitudes());
    arrays.put("cells.scatter", scatter.toArray());
    arrays.put("cells.repeats", repeats);
    Objects.requireNonNull(archive).store(arrays);
  }

  /** Reads what {@link #store} wrote. */
  public static SeriesSketch restore(Totals totals, NamedArrays arrays) {
    double[] amplitudes = arrays.get("cells.amplitudes");
    CellTable cells =
        CellTable.restore(
            arrays, arrays.get("cells.points").length / amplitudes.length, totals.channels());
    return new SeriesSketch(
        totals,
        Series.of(cells, amplitudes),
        arrays.matrix("cells.scatter", totals.channels()),
        arrays.get("cells.repeats")[0],
        Archive.restore(arrays));
  }
}
