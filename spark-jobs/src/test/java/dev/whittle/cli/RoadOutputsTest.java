package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Maps, GeoJSON and reports of one synthetic street from west to east. */
class RoadOutputsTest {
  private static final String FIT =
      "fit --graph %s --input %s --nu 1 --lengthscale 2 --variance 100 --noise 0.01 --output %s";

  @TempDir static Path folder;
  private static Path edges;
  private static Path nodes;
  private static Path speeds;

  @BeforeAll
  static void write() {
    edges = Run.text(folder.resolve("edges.csv"), "source,target\n=a,<b>\n<b>,c\n");
    nodes =
        Run.text(folder.resolve("nodes.csv"), "id,lon,lat\n=a,1,50\n<b>,1.01,50.002\nc,1.02,50\n");
    speeds = Run.text(folder.resolve("speeds.csv"), "node,value\n=a,10\nc,50\n");
  }

  @Test
  void aMapShadesFromSlowToFast() throws IOException {
    Path model = folder.resolve("nodes");
    Path map = folder.resolve("map.png");
    Run.ok(FIT + " --nodes %s", edges, speeds, model, nodes);
    Run.ok("predict --model %s --all --output %s", model, map);
    BufferedImage image = ImageIO.read(map.toFile());
    // Viridis runs from purple to yellow.
    assertThat(hasColour(image, 100, c -> c.getBlue() > c.getGreen() + 40)).isTrue();
    assertThat(hasColour(image, 100, c -> c.getGreen() > c.getBlue() + 100)).isFalse();
    assertThat(hasColour(image, 1230, c -> c.getGreen() > c.getBlue() + 100)).isTrue();
  }

  private static boolean hasColour(BufferedImage image, int x, Predicate<Color> test) {
    return IntStream.range(0, image.getHeight() / 2)
        .mapToObj(y -> new Color(image.getRGB(x, y)))
        .anyMatch(test);
  }

  @Test
  void segmentsAreLineStrings() throws IOException {
    Path model = folder.resolve("segments");
    Path lines = folder.resolve("lines.geojson");
    Path input =
        Run.text(folder.resolve("segments.csv"), "source,target,value\n=a,<b>,10\nc,<b>,50\n");
    Run.ok(FIT + " --nodes %s", edges, input, model, nodes);
    Run.ok("predict --model %s --input %s --output %s", model, input, lines);
    JsonNode feature = new ObjectMapper().readTree(lines.toFile()).at("/features/1");
    assertThat(feature.at("/geometry/type").asText()).isEqualTo("LineString");
    assertThat(feature.at("/geometry/coordinates"))
        .map(JsonNode::toString)
        .containsExactlyInAnyOrder("[1.01,50.002]", "[1.02,50.0]");
    assertThat(feature.at("/properties/mean").asDouble()).isCloseTo(50, within(1.0));
  }

  @Test
  void aTableMayCarryItsShapes() throws IOException {
    Path model = folder.resolve("shapes");
    Path table = folder.resolve("shapes.csv");
    Run.ok(FIT + " --nodes %s", edges, speeds, model, nodes);
    Run.ok("predict --model %s --all --wkt --output %s", model, table);
    assertThat(Files.readAllLines(table))
        .hasSize(4)
        .anyMatch(line -> line.startsWith("<b>,") && line.contains("POINT (1.01 50.002)"));
  }

  @Test
  void aGraphWithoutPositionsHasAReportButNoMaps() throws IOException {
    Path model = folder.resolve("bare");
    Path report = folder.resolve("bare.html");
    Run.ok(FIT + " --resolution full", edges, speeds, model);
    for (String name : List.of("bare.png", "bare.geojson")) {
      Run.of("predict --model %s --all --output %s", model, folder.resolve(name))
          .assertRefused("no positions", "--nodes");
    }
    Run.ok("report --model %s --input %s --output %s", model, speeds, report);
    assertThat(Run.page(report))
        .contains("no maps", "Calibration", "Kernel")
        .doesNotContain("<img", "NaN");
  }
}
