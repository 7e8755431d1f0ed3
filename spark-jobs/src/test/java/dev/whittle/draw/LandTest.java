package dev.whittle.draw;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.Progress;
import dev.whittle.space.sphere.LandMask;
import dev.whittle.table.Extent;
import dev.whittle.table.Grid;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Coasts, and the looks of cells that have no value. */
class LandTest {
  private static Path2D land(Extent box, double detail) {
    Path2D land = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    for (double[] ring : Coasts.within(box, detail)) {
      land.moveTo(ring[0], ring[1]);
      for (int k = 2; k < ring.length; k += 2) {
        land.lineTo(ring[k], ring[k + 1]);
      }
      land.closePath();
    }
    return land;
  }

  @ParameterizedTest
  @CsvSource({
    "Malta, 14.45, 35.88, true",
    "Strait of Gibraltar, -5.6, 35.95, false",
    "Kansas, -98, 38, true",
    "Kansas past the date line, 262, 38, true",
    "Vanua Levu, 179.3, -16.6, true",
    "Wrangel Island east of the date line, 181, 71.2, true",
    "Antarctica, 0, -89, true",
    "Point Nemo, -123.4, -48.9, false"
  })
  void aCloseViewKnowsLandFromSea(String place, double lon, double lat, boolean isLand) {
    Extent box = new Extent(lon - 0.5, lon + 0.5, lat - 0.5, lat + 0.5);
    assertThat(land(box, 0.001).contains(lon, lat)).as(place).isEqualTo(isLand);
  }

  @ParameterizedTest
  @CsvSource({"-180, 180, -90, 90", "0, 360, -90, 90", "100, 290, -60, 70", "-10, 40, 30, 65"})
  void anyViewAgreesWithTheLandMask(double west, double east, double south, double north) {
    Path2D land = land(new Extent(west, east, south, north), 0.2);
    Random random = new Random(1);
    int agreed = 0;
    for (int i = 0; i < 500; i++) {
      double lon = random.nextDouble(west, east);
      double lat = random.nextDouble(south, north);
      boolean isSea = LandMask.bundled().isSea(Math.IEEEremainder(lon, 360), lat);
      agreed += land.contains(lon, lat) == isSea ? 0 : 1;
    }
    assertThat(agreed).isGreaterThan(475);
  }

  @Test
  void landNoDataAndUnreliableCellsEachHaveTheirOwnLook() throws IOException {
    // West of Africa: known in the south, wild in the middle, and missing in the north.
    Grid grid = Grid.over(-40, 0, 0, 30, 1);
    float[] sd = new float[(int) grid.cells()];
    for (int cell = 0; cell < sd.length; cell++) {
      double lon = grid.longitude(cell % grid.columns());
      double lat = grid.latitude(cell / grid.columns());
      boolean isEmpty = lat > 20 || !LandMask.bundled().isSea(lon, lat);
      sd[cell] = isEmpty ? Float.NaN : lat > 10 ? 100 : (float) lat / 100;
    }
    GridLayer layer = new GridLayer(grid, new float[][] {sd}, new BitSet());
    assertThat(layer.blankWildCells(0, 1)).isPositive();
    assertThat(layer.coverage().isMarine()).isTrue();
    assertThat(layer.blanks()).containsExactlyInAnyOrder(Backdrop.Blank.values());

    ByteArrayOutputStream png = new ByteArrayOutputStream();
    MapImage.write(
        layer,
        List.of(new MapImage.Panel(0, "sd", ColorScale.Palette.MAGMA)),
        png,
        Progress.SILENT);
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(png.toByteArray()));
    assertThat(blanksDown(image, image.getWidth() / 4))
        .startsWith(Backdrop.Blank.NO_DATA, Backdrop.Blank.UNRELIABLE);
    assertThat(blanksDown(image, image.getWidth() * 7 / 8)).startsWith(Backdrop.Blank.LAND);
  }

  /** The blanks that each fill over a tenth of a column of pixels, from the top. */
  private static List<Backdrop.Blank> blanksDown(BufferedImage image, int x) {
    List<Backdrop.Blank> pixels =
        IntStream.range(0, image.getHeight())
            .mapToObj(
                y ->
                    Arrays.stream(Backdrop.Blank.values())
                        .filter(blank -> blank.rgb() == (image.getRGB(x, y) & 0xffffff)))
            .flatMap(blanks -> blanks)
            .toList();
    return pixels.stream()
        .distinct()
        .filter(blank -> pixels.stream().filter(blank::equals).count() > image.getHeight() / 10)
        .toList();
  }
}
