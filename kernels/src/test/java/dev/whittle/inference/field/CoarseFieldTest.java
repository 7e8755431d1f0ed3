package dev.whittle.inference.field;

import static dev.whittle.inference.field.FieldData.SPHERE;
import static dev.whittle.inference.field.FieldData.fit;
import static dev.whittle.inference.field.FieldData.grid;
import static dev.whittle.inference.field.FieldData.predict;
import static dev.whittle.inference.field.FieldData.simulate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Prediction;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.CellTable;
import dev.whittle.kernel.Matern;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CoarseFieldTest {
  @Test
  void tilesGiveTheWholeField() {
    Random random = new Random(1);
    Hyperparameters values = new Hyperparameters(new Matern(1.5, 0.03, 1), 0.01);
    CellSketch sketch =
        new CellSketch(SPHERE, 100_000)
            .add(
                simulate(values, grid(110, 0.1, (x, y) -> Math.hypot(x - 5, y - 5) > 1.5), random));
    FieldRequest request = FieldData.request(SPHERE, sketch, values, OptionalDouble.empty(), null);
    Points targets = grid(30, 0.41, (x, y) -> true);

    FieldFit tiled = tiled(request, sketch.cells());

    FieldFit whole = FieldFit.whole(request, sketch.cells());
    Prediction expected = predict(whole.posterior(), targets);
    Prediction actual = predict(tiled.posterior(), targets);
    assertThat(Arrays.stream(tiled.posterior().tilesOf(targets)).distinct().count())
        .isGreaterThan(3);

    for (int i = 0; i < targets.count(); i++) {
      // Beyond the data's edge the coarse knots come from a sample, and are fewer.
      boolean beyond = Math.max(targets.get(i, 0), targets.get(i, 1)) > 11;
      assertThat(actual.mean()[i]).isCloseTo(expected.mean()[i], within(beyond ? 0.1 : 0.05));
      assertThat(actual.sd(i)).isCloseTo(expected.sd(i), withinPercentage(7));
    }
    assertThat(tiled.logMarginalLikelihood())
        .isCloseTo(whole.logMarginalLikelihood(), within(0.01 * sketch.count()));
  }

  private static FieldFit tiled(FieldRequest request, CellTable cells) {
    int[] shuffled = new Random(2).ints(cells.count(), 0, 8).toArray();
    CoarseField coarse = new CoarseField(request, cells.where(i -> shuffled[i] == 0), 4);
    TileMap map = coarse.map();
    Map<Integer, CellTable> shares = map.split(cells.where(i -> shuffled[i] != 0));
    List<TileSystem> systems =
        IntStream.range(0, map.tiles())
            .mapToObj(tile -> new TileSystem(map, tile, shares.get(tile), coarse.guess()))
            .toList();
    TileSystem.State[] states =
        systems.stream().map(TileSystem::first).toArray(TileSystem.State[]::new);
    for (int round = 0;
        !coarse.accepts(Arrays.stream(states).map(TileSystem.State::report).toList());
        round++) {
      assertThat(round).isLessThan(20);
      Arrays.setAll(states, tile -> systems.get(tile).next(map, states[tile], coarse.guess()));
    }
    CoarseField.Settled settled = coarse.settle(VaryingVariance.NONE);
    List<FieldPart> parts =
        IntStream.range(0, states.length)
            .mapToObj(tile -> systems.get(tile).finish(map, states[tile], settled))
            .toList();
    FieldFit fit = coarse.fit(settled, 1.0 / 8);
    return new FieldFit(
        fit.posterior().with(new FieldPosterior.Tiles(map.owners(), parts::get)),
        fit.logMarginalLikelihood());
  }
}
