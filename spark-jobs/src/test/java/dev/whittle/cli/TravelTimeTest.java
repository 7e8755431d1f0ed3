package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.whittle.Slow;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Travel times and speed files on a synthetic town. */
class TravelTimeTest {
  private static final int SIDE = 14;
  private static final double BLOCK = 0.002;

  @TempDir static Path folder;

  private static Path town;

  /**
   * A grid whose junction (x, y) is the node 1 + x + SIDE · y. Each road to the east has a bend,
   * whose id is 1000 more.
   */
  @BeforeAll
  static void drawTheTown() {
    StringBuilder osm = new StringBuilder("<?xml version='1.0'?><osm version='0.6'>");
    for (int k = 0; k < 2 * SIDE * SIDE; k++) {
      int bend = k / (SIDE * SIDE);
      int junction = k % (SIDE * SIDE);
      osm.append(
          String.format(
              Locale.ROOT,
              "<node id='%d' lon='%.7f' lat='%.7f'/>%n",
              1000 * bend + 1 + junction,
              BLOCK * (junction % SIDE + 0.3 * bend),
              BLOCK * (Math.floorDiv(junction, SIDE) + 0.1 * bend)));
    }
    for (int way = 0; way < 2 * SIDE; way++) {
      osm.append("<way id='").append(way + 1).append("'>");
      for (int k = 0; k < SIDE; k++) {
        int node = way < SIDE ? 1 + k + SIDE * way : 1 + way - SIDE + SIDE * k;
        osm.append("<nd ref='")
            .append(node)
            .append(way < SIDE && k + 1 < SIDE ? "'/><nd ref='" + (1000 + node) : "")
            .append("'/>");
      }
      osm.append("<tag k='highway' v='tertiary'/></way>\n");
    }
    town = Run.text(folder.resolve("town.osm"), osm + "</osm>");
  }

  private static Path times(Path model, String routes, String options) {
    Path out = folder.resolve("times.csv");
    Run.ok(
        "aggregate --travel-time --overwrite --model %s --input %s --output %s" + options,
        model,
        Run.text(folder.resolve("routes.csv"), routes),
        out);
    return out;
  }

  /** The columns of a synthetic field of log speeds, of which a model has seen a third. */
  private record Field(Path model, Map<String, Double> seconds) {
    static Field draw(int seed) {
      Path all = folder.resolve("all.csv");
      Run.ok(
          "simulate --graph %s --directed --resolution full --nu 2 --lengthscale 3 --variance 0.1"
              + " --noise 0.01 --all --truth --overwrite --output %s --seed "
              + seed,
          town,
          all);
      double[] sources = Run.column(all, "source");
      double[] targets = Run.column(all, "target");
      double[] truth = Run.column(all, "truth");
      double[] values = Run.column(all, "value");
      int[] seen =
          new Random(seed).ints(0, truth.length).distinct().limit(truth.length / 3).toArray();
      Path rows =
          Run.csv(
              folder.resolve("rows.csv"),
              "source,target,speed",
              Arrays.stream(seen).mapToDouble(i -> sources[i]).toArray(),
              Arrays.stream(seen).mapToDouble(i -> targets[i]).toArray(),
              Arrays.stream(seen).mapToDouble(i -> 40 * Math.exp(values[i])).toArray());
      Path model = folder.resolve("model-" + seed);
      Run.ok(
          "fit --graph %s --directed --resolution full --nu 2 --transform log --units km/h --input"
              + " %s --value speed --overwrite --output %s",
          town, rows, model);
      Map<String, Double> seconds = new HashMap<>();
      for (int i = 0; i < truth.length; i++) {
        double metres =
            111_195.08
                * BLOCK
                * (Math.abs(sources[i] - targets[i]) == 1
                    ? Math.hypot(0.3, 0.1) + Math.hypot(0.7, 0.1)
                    : 1);
        seconds.put(
            (int) sources[i] + " " + (int) targets[i], 3.6 * metres / (40 * Math.exp(truth[i])));
      }
      return new Field(model, seconds);
    }
  }

  @Test
  @Slow
  void ninetyPercentIntervalsCoverAboutThat() {
    Random random = new Random(1);
    int covered = 0;
    for (int seed = 1; seed <= 4; seed++) {
      Field field = Field.draw(seed);
      StringBuilder routes = new StringBuilder("route,nodes\n");
      double[] truth = new double[250];
      for (int r = 0; r < truth.length; r++) {
        int[] steps = {random.nextBoolean() ? 1 : -1, random.nextBoolean() ? SIDE : -SIDE};
        int node =
            1
                + random.nextInt(SIDE - 6)
                + (steps[0] < 0 ? 6 : 0)
                + SIDE * (random.nextInt(SIDE - 6) + (steps[1] < 0 ? 6 : 0));
        routes.append(r).append(',').append(node);
        for (int k = 0, axis = r % 2; k < 6; k++, axis ^= random.nextInt(4) / 3) {
          truth[r] += field.seconds.get(node + " " + (node + steps[axis]));
          node += steps[axis];
          routes.append(' ').append(node);
        }
        routes.append('\n');
      }
      Path out = times(field.model, routes.toString(), "");
      double[] low = Run.column(out, "q05");
      double[] high = Run.column(out, "q95");
      covered +=
          (int)
              IntStream.range(0, truth.length)
                  .filter(r -> low[r] <= truth[r] && truth[r] <= high[r])
                  .count();
    }
    assertThat(covered).isBetween(860, 940);
  }

  @Test
  void aRouteMeetsTheJamThatBeginsOnItsWayInAnyFormAndUnit() {
    Path edges =
        Run.text(
            folder.resolve("edges.csv"),
            "id,source,target,length_km\na,1,2,80.4672\nb,3,2,16.09344\n");
    // 50 mph until 8 o'clock by the local clock, and then 10.
    Path rows =
        Run.text(
            folder.resolve("hours.csv"),
            IntStream.range(0, 48)
                .mapToObj(
                    k ->
                        String.format(
                            Locale.ROOT,
                            "%s,2024-03-01T%02d:%02d-08:00,%d",
                            k % 2 == 0 ? "1,2" : "2,3",
                            5 + k / 8,
                            k / 2 % 4 * 15,
                            k < 24 ? 50 : 10))
                .collect(Collectors.joining("\n", "source,target,time,speed\n", "\n")));
    Path model = folder.resolve("timed");
    Run.ok(
        "fit --graph %s --directed --input %s --value speed --units mph --time time --output %s"
            + " --nu 1 --lengthscale 2 --variance 1 --noise 0.001 --timescale 1d --parameter"
            + " lasting.variance=1",
        edges, rows, model);
    for (String route :
        List.of(
            "route,node\nr,1\nr,2\nr,3\n",
            "source,target\n1,2\n2,3\n",
            "edges\n\"[a, b]\"\n",
            "route,nodes\nr,1 2 3\n")) {
      Path out = times(model, route, " --times 2024-03-01T13:00Z,2024-03-01T15:10Z");
      assertThat(Run.column(out, "mean"))
          .as(route)
          .containsExactly(new double[] {3600 + 720, 3600 + 3600}, within(60.0));
      assertThat(Run.column(out, "metres")[0]).isCloseTo(96_560.64, within(0.01));
    }
    String line =
        "aggregate --travel-time --model %s --input %s --output %s --set"
            + " time=2024-03-01T06:00-08:00";
    Path gap = Run.text(folder.resolve("gap.csv"), "route,nodes\nfine,1 2\ngap,1 3\n");
    Run.of(line, model, gap, folder.resolve("gap-out.csv"))
        .assertRefused("route 'gap'", "from the node '1' straight to '3'");
    Run.ok(line + " --skip-invalid", model, gap, folder.resolve("gap-out.csv"));
    assertThat(
            Arrays.stream(Run.column(folder.resolve("gap-out.csv"), "q50"))
                .map(seconds -> Math.rint(seconds / 60))
                .boxed())
        .containsExactly(60.0, Double.NaN);
  }

  /** Roads of 1, 2, 4 and 8 km in a line, each listed once and in no particular direction. */
  @ParameterizedTest
  @ValueSource(strings = {"--on nodes", "--on segments", "--directed"})
  void edgesMustJoinWhicheverWayTheFirstIsListed(String sites) {
    Path edges =
        Run.text(
            folder.resolve("line.csv"),
            "id,source,target,length_km\na,1,2,1\nb,3,2,2\nc,3,4,4\nd,5,4,8\n");
    Path rows =
        Run.text(
            folder.resolve("line-speeds.csv"),
            sites.endsWith("nodes") ? "node,speed\n1,36\n4,36\n" : "edge,speed\na,36\nc,36\n");
    Path model = folder.resolve("line");
    Run.ok(
        "fit --graph %s --input %s --value speed --units km/h --nu 1 --lengthscale 2 --variance"
            + " 1e-4 --noise 1e-4 --overwrite --output %s "
            + sites,
        edges,
        rows,
        model);

    Path out =
        times(
            model,
            "edges\na b c\nb c d\nd c b\nc b a\na c\na b d\nb c a\nd c a\n",
            " --skip-invalid");

    double gap = Double.NaN;
    assertThat(Arrays.stream(Run.column(out, "mean")).map(Math::rint).boxed())
        .containsExactly(700.0, 1400.0, 1400.0, 700.0, gap, gap, gap, gap);
    Run.of(
            "aggregate --travel-time --model %s --input %s --overwrite --output %s",
            model, Run.text(folder.resolve("gap.csv"), "route,edges\nr,b c a\n"), out)
        .assertRefused("ends at the node '4'");
    for (String nameless :
        List.of("route,edge\nr,a\n,b\n,c\n", "route,edges\nr,a b\n,b c\n ,d\n")) {
      Run.of(
              "aggregate --travel-time --model %s --input %s --skip-invalid --overwrite --output"
                  + " %s",
              model, Run.text(folder.resolve("nameless.csv"), nameless), out)
          .assertRefused("'route' is empty in 2 of 3 rows");
    }
  }

  private static Path speedFile(Path model) {
    Path file = folder.resolve("speeds.csv");
    Run.ok("predict --model %s --all --format osrm --overwrite --output %s", model, file);
    return file;
  }

  @Test
  void aSpeedFileHasEachPairOfAdjacentNodesInEachDirection() throws IOException {
    Path model = folder.resolve("two");
    Run.ok(
        "fit --graph %s --directed --resolution full --input %s --value speed --units m/s --output"
            + " %s --nu 1 --lengthscale 1 --variance 100 --noise 1e-4",
        town, Run.text(folder.resolve("two.csv"), "source,target,speed\n1,2,10\n2,1,20\n"), model);
    assertThat(Files.readAllLines(speedFile(model)))
        .hasSize(6 * SIDE * (SIDE - 1))
        .allMatch(line -> line.matches("\\d+,\\d+,[1-9]\\d*"))
        .contains("1,1001,36", "1001,2,36", "2,1001,72", "1001,1,72");
  }

  /** The property {@code whittle.osrm} names a folder with OSRM's bin and share/profiles. */
  @Test
  void osrmAgreesOnARoutesDuration() throws IOException, InterruptedException {
    String home = System.getProperty("whittle.osrm", "");
    assumeFalse(home.isEmpty(), "whittle.osrm does not name OSRM's folder");
    Path model = Field.draw(1).model;
    String base = folder.resolve("town.osrm").toString();
    for (List<String> step :
        List.of(
            List.of("osrm-extract", "-p", home + "/share/profiles/car.lua", town.toString()),
            List.of("osrm-partition", base),
            List.of("osrm-customize", base, "--segment-speed-file", speedFile(model).toString()))) {
      assertThat(start(home, step).waitFor())
          .as(Files.readString(folder.resolve("osrm.log")))
          .isZero();
    }
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      port = free.getLocalPort();
    }
    Process server =
        start(
            home,
            List.of(
                "osrm-routed",
                "--algorithm",
                "mld",
                "--ip",
                "127.0.0.1",
                "--port",
                "" + port,
                base));
    try {
      for (int wait = 0;
          wait < 300
              && !Files.readString(folder.resolve("osrm.log")).contains("waiting for requests");
          wait++) {
        Thread.sleep(100);
      }
      for (String ends : List.of("0,0;0.026,0.022", "0.026,0.022;0,0", "0.004,0.02;0.02,0.002")) {
        JsonNode leg =
            new ObjectMapper()
                .readTree(
                    URI.create(
                            "http://127.0.0.1:"
                                + port
                                + "/route/v1/driving/"
                                + ends
                                + "?annotations=duration,nodes,distance")
                        .toURL())
                .at("/routes/0/legs/0/annotation");
        // These durations are without the turns. A route may begin or end with a piece of no
        // length.
        int[] driven =
            IntStream.range(0, leg.get("distance").size())
                .filter(k -> leg.get("distance").get(k).asDouble() > 1)
                .toArray();
        double seconds =
            Arrays.stream(driven).mapToDouble(k -> leg.get("duration").get(k).asDouble()).sum();
        String nodes =
            IntStream.rangeClosed(driven[0], driven[driven.length - 1] + 1)
                .mapToObj(k -> leg.get("nodes").get(k).asText())
                .collect(Collectors.joining(" "));
        assertThat(Run.column(times(model, "route,nodes\nr," + nodes + "\n", ""), "mean")[0])
            .isCloseTo(seconds, withinPercentage(1.5));
      }
    } finally {
      server.destroy();
      server.waitFor();
    }
  }

  private static Process start(String home, List<String> command) throws IOException {
    return new ProcessBuilder(
            Stream.concat(Stream.of(home + "/bin/" + command.get(0)), command.stream().skip(1))
                .toList())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("osrm.log").toFile())
        .start();
  }
}
