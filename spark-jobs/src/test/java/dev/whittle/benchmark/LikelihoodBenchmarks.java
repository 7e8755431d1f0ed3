package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.spark.sql.SparkSession;

/** Classes and gross errors, on public data. */
final class LikelihoodBenchmarks {
  private LikelihoodBenchmarks() {}

  /**
   * {@code classes EDGES NODES [OPTION]...}: ten random splits of a graph's largest component, into
   * 140 nodes to fit and 1,000 to score. NODES begins with an id and a label.
   */
  static void classes(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Commands commands = new Commands(scratch);
    List<String> nodes = connected(commands, arguments);
    SummaryStatistics accuracy = new SummaryStatistics();
    for (int seed = 0; seed < 10; seed++) {
      Collections.shuffle(nodes, new Random(seed));
      commands.write("train.csv", "node,label", nodes.subList(0, 140));
      commands.write("test.csv", "node,label", nodes.subList(140, 1140));
      JsonNode model =
          commands.run(
              "fit --graph @edges.csv --input @train.csv --value label --likelihood categorical"
                  + " --overwrite --output @model %s",
              String.join(" ", arguments.subList(2, arguments.size())));
      JsonNode scores = commands.run("evaluate --model @model --input @test.csv");
      print("split %d, %s steps: %s", seed, model.at("/learning/evaluations"), scores);
      accuracy.addValue(scores.get("accuracy").asDouble());
    }
    print(
        "%,d nodes: mean accuracy %.3f, sd %.3f",
        nodes.size(), accuracy.getMean(), accuracy.getStandardDeviation());
  }

  /** Writes the largest component's edges, and returns the id and label of each of its nodes. */
  private static List<String> connected(Commands commands, List<String> arguments)
      throws IOException {
    List<String> edges = Commands.rows(Path.of(arguments.get(0)));
    Set<String> component = largestComponent(edges);
    commands.write(
        "edges.csv",
        "source,target",
        edges.stream().filter(edge -> component.contains(Commands.cells(edge, 1))).toList());
    return Commands.rows(Path.of(arguments.get(1))).stream()
        .filter(node -> component.contains(Commands.cells(node, 1)))
        .map(node -> Commands.cells(node, 2))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /**
   * {@code labels EDGES NODES}: the first of those splits, beside a Gaussian fit of the classes'
   * numbers.
   */
  static void labels(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Commands commands = new Commands(scratch);
    List<String> nodes = connected(commands, arguments);
    Collections.shuffle(nodes, new Random(0));
    List<String> train = nodes.subList(0, 140);
    List<String> classes = train.stream().map(node -> node.split(",")[1]).distinct().toList();
    commands.write(
        "train.csv",
        "node,label,number",
        train.stream().map(node -> node + "," + classes.indexOf(node.split(",")[1])).toList());
    race(
        Launcher.whittle(scratch).with("fit", "--graph", "edges.csv", "--input", "train.csv"),
        "--value number",
        "--value label --likelihood categorical");
  }

  /** {@code robust TABLE}: a Student-t fit beside a Gaussian one. */
  static void robust(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    race(
        Launcher.whittle(scratch)
            .with("fit", "--input", Launcher.absolute(arguments, 0).toString()),
        "",
        "--likelihood student-t");
  }

  private static void race(Launcher fit, String gaussian, String other) throws Exception {
    for (String resolution : List.of("spectral", "full")) {
      String shared = " --overwrite --output model --resolution " + resolution;
      double[] seconds =
          new Race()
              .enter(other, () -> fit.run(other + shared).seconds())
              .enter("the Gaussian fit", () -> fit.run(gaussian + shared).seconds())
              .run();
      print("With --resolution %s that is %.2f times.", resolution, seconds[0] / seconds[1]);
    }
  }

  private static Set<String> largestComponent(List<String> edges) {
    Map<String, Set<String>> components = new HashMap<>();
    for (String edge : edges) {
      List<Set<String>> ends =
          Stream.of(edge.split(","))
              .limit(2)
              .map(id -> components.computeIfAbsent(id, own -> new HashSet<>(Set.of(own))))
              .sorted(Comparator.comparingInt(Set::size))
              .toList();
      List.copyOf(ends.get(0)).forEach(id -> components.put(id, ends.get(1)));
      ends.get(1).addAll(List.copyOf(ends.get(0)));
    }
    return Collections.max(components.values(), Comparator.comparingInt(Set::size));
  }

  /**
   * {@code outliers TRAIN TEST [OPTION]...}: moves a twentieth of the training values, which are
   * the last column, up or down by 10 to 40.
   */
  static void outliers(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Commands commands = new Commands(scratch);
    Path train = Path.of(arguments.get(0));
    Random random = new Random(0);
    List<String> rows = Commands.rows(train);
    rows.replaceAll(
        row -> {
          int last = row.lastIndexOf(',') + 1;
          double error =
              random.nextDouble() < 0.05
                  ? (random.nextBoolean() ? 1 : -1) * random.nextDouble(10, 40)
                  : 0;
          return row.substring(0, last) + (Double.parseDouble(row.substring(last)) + error);
        });
    commands.write("spoilt.csv", Files.readAllLines(train).get(0), rows);
    double clean = Double.NaN;
    for (String options :
        List.of(
            "--input " + train,
            "--input @spoilt.csv",
            "--input @spoilt.csv --likelihood student-t")) {

      commands.run(
          "fit %s --overwrite --output @model %s",
          options, String.join(" ", arguments.subList(2, arguments.size())));

      JsonNode scores = commands.run("evaluate --model @model --input %s", arguments.get(1));
      double rmse = scores.get("rmse").asDouble();
      clean = Double.isNaN(clean) ? rmse : clean;
      print("%s: %.3f times the clean RMSE. %s", options, rmse / clean, scores);
    }
  }
}
