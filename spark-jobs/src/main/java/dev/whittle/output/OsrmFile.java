package dev.whittle.output;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.draw.NetworkLayer;
import dev.whittle.graph.road.Network;
import dev.whittle.graph.road.Routes;
import dev.whittle.io.stored.Output;
import dev.whittle.model.Units;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/**
 * The file that {@code osrm-customize} and {@code osrm-contract} take as {@code
 * --segment-speed-file}. It has no header, and each line is two adjacent OpenStreetMap nodes and
 * the {@linkplain Pace harmonic mean} km/h from the first to the second. The speeds are whole
 * numbers.
 */
final class OsrmFile {
  private final Network network;
  private final float[] speeds;
  private long unmatched;
  private long unknown;
  private long raised;

  private OsrmFile(Network network, float[] speeds) {
    this.network = network;
    this.speeds = speeds;
  }

  static void write(Results results, Network network, Output output, Progress progress) {
    if (results.times().filter(axis -> axis.count() > 1).isPresent()) {
      throw new BadInputException("A speed file holds one time. Give --times just one.");
    }
    if (!network.roads().nodes().areIntegers() || network.roads().nodes().number(0) < 0) {
      throw new BadInputException(
          "A speed file names OpenStreetMap nodes, but the graph's ids are not those. Fit on the"
              + " .osm.pbf that the router has.");
    }
    float[] speeds =
        NetworkLayer.collect(
                network, results.table(), results.rows().site(), results.names(), new int[0])
            .values(0);
    OsrmFile file = new OsrmFile(network, speeds);
    output.writeFile(
        out -> {
          for (int link = 0; link < network.roads().links().count(); link++) {
            file.writeLink(link, out);
          }
        });
    file.report(progress);
  }

  /** On nodes, the speed changes evenly along a link. */
  private void writeLink(int link, OutputStream out) throws IOException {
    long[] nodes = Routes.nodesOf(network.roads(), link);
    double[] course = network.roads().course(link);
    double start = speeds[network.siteOf(link, true)];
    double end = speeds[network.siteOf(link, false)];
    if (course.length > 2 * nodes.length) {
      unmatched++;
      return;
    }
    if (Double.isNaN(start + end)) {
      unknown++;
      return;
    }
    double[] shares = course.length == 0 ? new double[] {0, 1} : Routes.shares(course);
    raised += Math.min(start, end) < Units.SLOWEST + 0.5 ? 1 : 0;
    for (int k = 1; k < nodes.length; k++) {
      double speed = start + (end - start) * (shares[k - 1] + shares[k]) / 2;
      out.write(
          (nodes[k - 1] + "," + nodes[k] + "," + Math.round(speed) + "\n")
              .getBytes(StandardCharsets.US_ASCII));
    }
  }

  private void report(Progress progress) {
    if (unmatched > 0) {
      progress.warn(
          "%,d directed segment(s) are left out, because the graph lacks the OpenStreetMap nodes"
              + " along them. Fit on the .osm.pbf, or on an unsimplified graph.",
          unmatched);
    }
    if (unknown > 0) {
      progress.warn(
          "%,d directed segment(s) have no result, so the router keeps its own speeds there.",
          unknown);
    }
    if (raised > 0) {
      progress.warn(
          "%,d directed segment(s) are at the floor of %.0f km/h, since a speed of 0 would close"
              + " them. A fit with --transform log stays positive.",
          raised, Units.SLOWEST);
    }
  }
}
