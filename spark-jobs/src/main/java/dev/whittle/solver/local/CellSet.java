package dev.whittle.solver.local;

import dev.whittle.distributed.Parcel;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.CellTable;
import dev.whittle.space.Embedding;
import dev.whittle.space.Mergeable;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Totals;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** All that full resolution keeps of its rows: their averages in the cubes of a grid. */
public sealed interface CellSet extends Mergeable<CellSet> permits CellSet.Held, SpreadCells {

  /** The side of a cube: see {@link CellSketch#side}. */
  double side();

  long count();

  /** The cells in blocks, on the executors. */
  JavaRDD<Parcel<CellTable>> blocks(SparkSession spark);

  /** The same rows in at most this many cells, on the driver. */
  CellSketch overview(int limit);

  /** Adds the cells to a model's arrays, or else writes them into its folder. */
  void store(NamedArrays arrays, ModelParts parts);

  /** Cells on the driver. */
  record Held(Embedding embedding, CellSketch sketch) implements CellSet {
    private static final int BLOCK = 100_000;

    @Override
    public Totals totals() {
      return sketch.totals();
    }

    @Override
    public CellSet plus(CellSet other) {
      return new Held(embedding, sketch.plus(other.overview(sketch.limit())));
    }

    @Override
    public CellSet times(double share) {
      return new Held(embedding, sketch.times(share));
    }

    @Override
    public double side() {
      return sketch.side();
    }

    @Override
    public long count() {
      return sketch.count();
    }

    @Override
    public JavaRDD<Parcel<CellTable>> blocks(SparkSession spark) {
      CellTable cells = sketch.cells();
      List<Parcel<CellTable>> blocks =
          IntStream.iterate(0, from -> from < cells.count(), from -> from + BLOCK)
              .mapToObj(
                  from ->
                      new Parcel<>(
                          cells.select(
                              IntStream.range(from, Math.min(cells.count(), from + BLOCK))
                                  .toArray())))
              .toList();
      return JavaSparkContext.fromSparkContext(spark.sparkContext())
          .parallelize(blocks, blocks.size());
    }

    @Override
    public CellSketch overview(int limit) {
      return limit == sketch.limit()
          ? sketch
          : CellSketch.of(embedding, limit, sketch.cells(), side(), totals());
    }

    @Override
    public void store(NamedArrays arrays, ModelParts parts) {
      sketch.cells().store(arrays);
    }
  }
}
