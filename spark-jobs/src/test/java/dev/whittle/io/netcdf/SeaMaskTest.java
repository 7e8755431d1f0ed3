package dev.whittle.io.netcdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.io.netcdf.format.ValueType;
import dev.whittle.space.sphere.LandMask;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializerInstance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import scala.reflect.ClassTag;

class SeaMaskTest {
  private final List<String> messages = new ArrayList<>();

  /** A synthetic globe of 10° cells whose land is the cell at (180, 5) and the southernmost row. */
  @ParameterizedTest
  @CsvSource({
    "mask, 0, 1, is 0",
    "mask, 1, 0, is not 0",
    "mask, 1, NaN, is not 0",
    "mask, NaN, 1, is missing",
    "lsm, 0.1, 0.9, below 0.5",
    "sst, 0, NaN, is not missing",
    "elevation, -4000, 20, below 0"
  })
  void everyConventionGivesTheSameSea(
      String name, double sea, double land, String rule, @TempDir Path folder) throws IOException {
    double[] lons = IntStream.range(0, 36).mapToDouble(i -> 10 * i - 180).toArray();
    double[] lats = IntStream.range(0, 18).mapToDouble(i -> 85 - 10 * i).toArray();
    NetcdfGrid grid =
        new NetcdfGrid(lons, lats)
            .variable(
                name,
                ValueType.DOUBLE,
                NetcdfGrid.texts("units", ""),
                Fixtures.cells(
                    IntStream.range(0, 18 * 36)
                        .mapToDouble(i -> i / 36 == 17 || i == 8 * 36 ? land : sea)
                        .toArray()));
    SeaMask mask =
        SerializationUtils.roundtrip(read(NetcdfGridTest.write(folder.resolve("mask.nc"), grid)));
    assertThat(messages.get(0)).contains(rule + " (");
    for (double lon : new double[] {-180, 180, 175.1, -175.1, 540}) {
      assertThat(mask.keeps(lon, 1)).isFalse();
      assertThat(mask.keeps(lon, -1)).isTrue();
      assertThat(mask.keeps(lon, 90)).isTrue();
      assertThat(mask.keeps(lon, -90)).isFalse();
    }
    assertThat(mask.keeps(174.9, 1)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "landsea.nc, LSMASK is 0",
    "20181231090000-JPL-L4_GHRSST-SSTfnd-MUR25-GLOB-v02.0-fv04.2.nc, not flagged land",
    "oisst-avhrr-v02r01.19810901.nc, sst is not missing",
    "ersstv5.sst.mnmean.nc, first layer",
    "tos_ocean_bipolar_grid.nc, tos is not missing"
  })
  void publishedGridsKnowTheirGeography(String file, String rule) {
    SeaMask mask = read(Fixtures.shared("data/sst-netcdf/" + file));
    assertThat(messages.get(0)).contains(rule);
    assertThat(
            List.of(mask.keeps(180, 0), mask.keeps(-30, 30), mask.keeps(0, 90), mask.keeps(0, -40)))
        .containsOnly(true);
    assertThat(
            List.of(
                mask.keeps(0, 22), mask.keeps(-100, 40), mask.keeps(135, -25), mask.keeps(90, -90)))
        .containsOnly(false);
    LandMask resampled = mask.resample();
    Random random = new Random(1);
    assertThat(
            IntStream.range(0, 10_000)
                .mapToObj(i -> new double[] {random.nextDouble(360), random.nextDouble(-90, 90)})
                .filter(p -> resampled.isSea(p[0], p[1]) != mask.keeps(p[0], p[1])))
        .hasSizeLessThan(100);
  }

  @Test
  void masksSurviveKryo() {
    SerializerInstance kryo = new KryoSerializer(new SparkConf()).newInstance();
    ClassTag<SeaMask> tag = scala.reflect.ClassTag$.MODULE$.apply(SeaMask.class);
    for (String[] source : new String[][] {{"packing", "ranged"}, {"swath", "sst"}}) {
      SeaMask mask =
          SeaMask.read(
              NetcdfFixtures.CONF,
              NetcdfFixtures.status(NetcdfFixtures.fixture(source[0])),
              source[1],
              Progress.SILENT);
      assertThat(kryo.deserialize(kryo.serialize(mask, tag), tag))
          .usingRecursiveComparison()
          .isEqualTo(mask);
    }
  }

  @Property(seed = "1", tries = 100)
  void theTreeFindsTheNearestOnTheSphere(
      @ForAll @IntRange(min = 1, max = 300) int count,
      @ForAll @DoubleRange(min = -400, max = 400) double lon,
      @ForAll @DoubleRange(min = -90, max = 90) double lat) {
    Random random = new Random(count);
    double[] lons = random.doubles(count, 0, 360).toArray();
    double[] lats = random.doubles(count, -90, 90).toArray();
    IntToDoubleFunction cosine =
        i ->
            Math.sin(Math.toRadians(lat)) * Math.sin(Math.toRadians(lats[i]))
                + Math.cos(Math.toRadians(lat))
                    * Math.cos(Math.toRadians(lats[i]))
                    * Math.cos(Math.toRadians(lon - lons[i]));
    assertThat(cosine.applyAsDouble(new PointTree("synthetic", lons, lats).nearest(lon, lat)))
        .isCloseTo(IntStream.range(0, count).mapToDouble(cosine).max().orElseThrow(), within(1e-6));
  }

  /** A synthetic regional grid of half-degree cells, turned by 37°. */
  @Test
  void theTreeGivesItsSpacingAndThePixelsAroundIt() {
    double[] lons = new double[400];
    double[] lats = new double[400];
    for (int i = 0; i < 400; i++) {
      int row = i / 20;
      lons[i] = 175 + 0.4 * (i % 20) + 0.3 * row;
      lats[i] = 0.4 * row - 0.3 * (i % 20);
    }
    PointTree tree = new PointTree("synthetic", lons, lats);
    assertThat(tree.spacing()).isCloseTo(0.5, within(0.005));
    IntBinaryOperator cells = tree.atPixels(720);
    for (int row = 320; row < 400; row++) {
      for (int column = 1410; column < 1490; column++) {
        assertThat(cells.applyAsInt(row, column % 1440))
            .isEqualTo(tree.nearest((column % 1440 + 0.5) / 4 - 180, (row + 0.5) / 4 - 90));
      }
    }
    assertThat(cells.applyAsInt(719, 0)).isEqualTo(tree.nearest(0, 90));
    assertThat(new PointTree("one cell", new double[1], new double[1]).spacing()).isEqualTo(180);
  }

  private SeaMask read(Path file) {
    return SeaMask.read(
        NetcdfFixtures.CONF,
        NetcdfFixtures.status(file),
        null,
        (level, text) -> messages.add(text));
  }
}
