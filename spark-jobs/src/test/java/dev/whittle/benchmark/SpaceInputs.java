package dev.whittle.benchmark;

import dev.whittle.Progress;
import dev.whittle.io.mesh.MeshFiles;
import dev.whittle.space.mesh.Mesh;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Writes the inputs of the experiments in docs/spaces.md. Arguments: DATA and OUTPUT folders. */
public final class SpaceInputs {
  private static final List<String> ELEMENTS = List.of("C", "N", "O");

  private SpaceInputs() {}

  public static void main(String[] arguments) throws IOException {
    Path data = Path.of(arguments[0]);
    Path out = Files.createDirectories(Path.of(arguments[1]));
    bunny(data.resolve("meshes/stanford-bunny.obj"), out);
    torus(out.resolve("torus.obj"), 500, 200);
    molecules(data.resolve("freesolv"), out.resolve("molecules.csv"));
  }

  /** The sine of the distance from the first vertex, scaled so that the farthest is at 2π. */
  private static void bunny(Path file, Path out) throws IOException {
    Mesh mesh =
        MeshFiles.read(
            new Configuration(), new org.apache.hadoop.fs.Path(file.toUri()), Progress.SILENT);
    double[] distances = mesh.distancesFrom(0);
    double farthest = Arrays.stream(distances).filter(Double::isFinite).max().orElseThrow();
    List<String> rows = new ArrayList<>();
    for (int input = 0; input < mesh.inputCount(); input++) {
      if (mesh.vertexOfInput(input) >= 0) {
        rows.add(
            input + "," + Math.sin(2 * Math.PI * distances[mesh.vertexOfInput(input)] / farthest));
      }
    }
    Collections.shuffle(rows, new Random(0));
    write(out.resolve("bunny-seen.csv"), "vertex,value", rows.subList(0, 52));
    write(out.resolve("bunny-rest.csv"), "vertex,value", rows.subList(52, rows.size()));
  }

  /** A synthetic torus, with bumps that break its symmetry. */
  private static void torus(Path file, int around, int across) throws IOException {
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < around; i++) {
      for (int j = 0; j < across; j++) {
        double u = 2 * Math.PI * i / around;
        double v = 2 * Math.PI * j / across;
        double tube = 1 + 0.2 * Math.sin(3 * u + v) + 0.1 * Math.cos(u - 2 * v);
        double radius = 3 + tube * Math.cos(v);
        lines.add(
            "v " + radius * Math.cos(u) + " " + radius * Math.sin(u) + " " + tube * Math.sin(v));
      }
    }
    for (int i = 0; i < around; i++) {
      for (int j = 0; j < across; j++) {
        int here = 1 + i * across;
        int next = 1 + (i + 1) % around * across;
        int k = (j + 1) % across;
        lines.add("f " + (here + j) + " " + (next + j) + " " + (next + k) + " " + (here + k));
      }
    }
    write(file, "# synthetic", lines);
  }

  /**
   * Each molecule's bonds without hydrogen, on a block of nodes for each of C, N, O and the rest.
   */
  private static void molecules(Path data, Path file) throws IOException {
    Map<String, int[]> counts = new HashMap<>();
    Map<String, int[]> places = new HashMap<>();
    int[] starts = new int[ELEMENTS.size() + 2];
    for (String[] atom : rows(data.resolve("atoms.csv"))) {
      if (!atom[2].equals("H")) {
        int block = ELEMENTS.contains(atom[2]) ? ELEMENTS.indexOf(atom[2]) : ELEMENTS.size();
        int place = counts.computeIfAbsent(atom[0], id -> new int[starts.length])[block]++;
        places.put(atom[0] + "/" + atom[1], new int[] {block, place});
        starts[block + 1] = Math.max(starts[block + 1], place + 1);
      }
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int nodes = starts[starts.length - 1];
    int pairs = nodes * (nodes - 1) / 2;
    Map<String, BitSet> graphs = new HashMap<>();
    for (String[] bond : rows(data.resolve("bonds.csv"))) {
      int[] a = places.get(bond[0] + "/" + bond[1]);
      int[] b = places.get(bond[0] + "/" + bond[2]);
      if (a != null && b != null) {
        int low = Math.min(starts[a[0]] + a[1], starts[b[0]] + b[1]);
        int high = Math.max(starts[a[0]] + a[1], starts[b[0]] + b[1]);
        graphs.computeIfAbsent(bond[0], id -> new BitSet()).set(high * (high - 1) / 2 + low);
      }
    }
    List<String> lines = new ArrayList<>();
    for (String[] molecule : rows(data.resolve("freesolv.csv"))) {
      BitSet edges = graphs.getOrDefault(molecule[0], new BitSet());
      // Names may hold commas, so the measured energy is counted from the end.
      lines.add(
          lines.size() % 5
              + ","
              + molecule[molecule.length - 4]
              + IntStream.range(0, pairs)
                  .mapToObj(pair -> edges.get(pair) ? ",1" : ",0")
                  .collect(Collectors.joining()));
    }
    write(
        file,
        "fold,value"
            + IntStream.rangeClosed(1, pairs).mapToObj(k -> ",x" + k).collect(Collectors.joining()),
        lines);
    System.out.println("The molecules lie in graphs:" + nodes);
  }

  private static List<String[]> rows(Path csv) throws IOException {
    return Files.readAllLines(csv).stream().skip(1).map(line -> line.split(",", -1)).toList();
  }

  private static void write(Path file, String header, List<String> lines) throws IOException {
    Files.write(file, Stream.concat(Stream.of(header), lines.stream()).toList());
  }
}
