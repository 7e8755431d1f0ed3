package dev.whittle.distributed.tiled;

import dev.whittle.distributed.tiled.TiledCholesky.Result;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterators;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import scala.Tuple2;

/**
 * Step k of a {@link TiledCholesky} sweep, given U_kk. Any part of it can be run again, because
 * tiles {@linkplain Tile#advanced know their step}.
 */
record SweepStep(TileGrid grid, int k, UpperTriangle pivot, Result result) implements Serializable {
  /** Finishes a tile of row or column k. Others give nothing. */
  Iterator<Tile> finish(Tile tile) {
    if (tile.row() == k && tile.column() > k) {
      return List.of(tile.advanced(k, pivot::solveTransposed)).iterator();
    }
    if (tile.row() < k && tile.column() == k && result == Result.INVERSE) {
      return List.of(tile.advanced(k, pivot::solveOnRight)).iterator();
    }
    return Collections.emptyIterator();
  }

  /** Addresses a finished tile to the other partitions that need it. */
  Iterator<Tuple2<Integer, Tile>> send(Tile tile) {
    int i = tile.row();
    int j = tile.column();
    IntStream column =
        IntStream.rangeClosed(result == Result.INVERSE ? 0 : k, j).map(r -> grid.owner(r, j));
    return (i == k ? IntStream.concat(column, along(j, j)) : along(i, k))
        .distinct()
        .filter(partition -> partition != grid.owner(i, j))
        .mapToObj(partition -> new Tuple2<>(partition, tile))
        .iterator();
  }

  /** The owners of a row's tiles from some column on. */
  private IntStream along(int row, int from) {
    return IntStream.range(from, grid.count()).map(column -> grid.owner(row, column));
  }

  /** Lazy, so that Spark can spill tiles as they come. */
  Iterator<Tile> update(Iterator<Tile> own, Iterator<Tile> received) {
    // R_ik is at i, and U_kj at j.
    Matrix[] panel = new Matrix[grid.count()];
    received.forEachRemaining(
        tile -> panel[tile.row() == k ? tile.column() : tile.row()] = tile.entries());
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(own, 0), false)
        .map(tile -> update(tile, panel))
        .iterator();
  }

  private Tile update(Tile tile, Matrix[] panel) {
    int i = tile.row();
    int j = tile.column();
    if (i > k) {
      return i == j
          ? tile.advanced(k, a -> a.addOuterProductToUpper(-1, panel[j].transpose()))
          : tile.advanced(k, a -> a.addProduct(-1, panel[i].transpose(), panel[j]));
    }
    if (result == Result.FACTOR) {
      return i < k ? tile : tile.with(j == k ? pivot.toMatrix() : panel[j]);
    }
    if (i == k && j == k) {
      Matrix corner = pivot.toMatrix();
      UpperTriangle.of(corner).invert();
      return tile.with(corner);
    }
    if (i == k) {
      Matrix row =
          Matrix.tabulate(panel[j].rows(), panel[j].columns(), (r, c) -> -panel[j].get(r, c));
      pivot.solve(row);
      return tile.with(row);
    }
    if (j > k) {
      return tile.advanced(k, a -> a.addProduct(-1, panel[i], panel[j]));
    }
    return j == k ? tile.with(panel[i]) : tile;
  }
}
