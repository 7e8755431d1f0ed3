package dev.whittle.inference.series.solve;

import dev.whittle.inference.series.Distinct;
import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.Part;
import dev.whittle.inference.site.Nearness;
import dev.whittle.inference.site.SiteField;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The covariance of any targets with the cells, times some vectors. A chunk's tables are made where
 * they are first needed.
 */
final class Smoother implements Field {
  private static final long serialVersionUID = 1L;

  private final CellCovariance covariance;
  private final double[][] vectors;
  private transient @Nullable Map<CellCovariance.Piece, SoftReference<List<Tables>>> made;
  private transient @Nullable Map<Long, Integer> siteAt;

  /**
   * For one vector, a row of a chunk's columns for each latent value in turn, and for each site.
   */
  private record Tables(double[] response, double[] loads) {}

  Smoother(CellCovariance covariance, double[][] vectors) {
    this.covariance = covariance;
    this.vectors = vectors;
  }

  @Override
  public Matrix at(Points targets) {
    return at(targets, part -> true);
  }

  boolean isFaithful() {
    return covariance.isFaithful();
  }

  /** What some of the parts add. */
  Matrix at(Points targets, Predicate<Part> counted) {
    Matrix sums = Matrix.zeros(targets.count(), vectors.length);
    Distinct places = Distinct.among(Moment.places(targets));
    int[] sites = sitesAt(places.points());
    for (int t = 0; t < covariance.terms().size(); t++) {
      CellCovariance.Term term = covariance.terms().get(t);
      if (!counted.test(term.part())) {
        continue;
      }
      List<SiteField.Stencil> stencils = term.field().stencils(places.points());
      for (Map.Entry<Integer, List<Integer>> chunk : byChunk(term.columns(), targets).entrySet()) {
        List<Tables> tables = tables(new CellCovariance.Piece(t, chunk.getKey()));
        int width = term.columns().width(chunk.getKey());
        for (int target : chunk.getValue()) {
          Columns.Row row = term.columns().row(chunk.getKey(), Moment.of(targets, target));
          SiteField.Stencil stencil = stencils.get(places.of()[target]);
          int site = sites[places.of()[target]];
          for (int k = 0; k < vectors.length; k++) {
            double field = 0;
            for (int j = 0; j < stencil.latents().length; j++) {
              field +=
                  stencil.weights()[j]
                      * row.times(tables.get(k).response, stencil.latents()[j] * width);
            }
            double own = site == Nearness.NONE ? 0 : row.times(tables.get(k).loads, site * width);
            sums.add(target, k, term.part().variance() * field + term.part().own() * own);
          }
        }
      }
    }
    return sums;
  }

  private static Map<Integer, List<Integer>> byChunk(Columns columns, Points targets) {
    Map<Integer, List<Integer>> groups = new TreeMap<>();
    for (int i = 0; i < targets.count(); i++) {
      for (int chunk : columns.chunksOf(Moment.of(targets, i)).toArray()) {
        groups.computeIfAbsent(chunk, unused -> new ArrayList<>()).add(i);
      }
    }
    return groups;
  }

  /** The site at each place, or {@link Nearness#NONE}. */
  private synchronized int[] sitesAt(Points places) {
    if (siteAt == null) {
      Points sites = covariance.series().sites();
      siteAt =
          IntStream.range(0, sites.count())
              .boxed()
              .collect(Collectors.toMap(sites::hash, site -> site));
    }
    Map<Long, Integer> known = siteAt;
    return IntStream.range(0, places.count())
        .map(i -> known.getOrDefault(places.hash(i), Nearness.NONE))
        .toArray();
  }

  /** They are kept for as long as memory allows. */
  private synchronized List<Tables> tables(CellCovariance.Piece piece) {
    if (made == null) {
      made = new HashMap<>();
    }
    List<Tables> tables = Optional.ofNullable(made.get(piece)).map(SoftReference::get).orElse(null);
    if (tables == null) {
      CellCovariance.Term term = covariance.terms().get(piece.term());
      tables =
          Arrays.stream(vectors)
              .map(vector -> term.columns().loads(piece.chunk(), vector))
              .map(
                  loads ->
                      new Tables(
                          term.field()
                              .respond(term.bySite(piece.chunk(), loads))
                              .transpose()
                              .toArray(),
                          loads))
              .toList();
      made.put(piece, new SoftReference<>(tables));
    }
    return tables;
  }
}
