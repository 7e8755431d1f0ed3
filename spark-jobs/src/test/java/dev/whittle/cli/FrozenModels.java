package dev.whittle.cli;

import dev.whittle.Fixtures;
import dev.whittle.table.Extent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * Makes the frozen models of the present format version, in the working folder, from the synthetic
 * rows, edges and mesh beside it. Run it once for a new version or kind, and never for an old one.
 */
public final class FrozenModels {
  private static final String GRAPH = "--graph ../edges.csv ";
  private static final String ROADS = "--graph ../roads.csv --directed --opposite 0.1 ";
  private static final String FIXED = "--nu 1 --lengthscale 0.6 --variance 4 --noise 0.1 ";
  private static final String FIXED_LATENT = "--nu 1 --lengthscale 0.6 --variance 4 ";
  private static final String TIME = "--time day --timescale 2 ";

  private static final String PARTS =
      "--cycle 3 --parameter lasting.variance=2 --parameter cycle1.variance=1 --parameter"
          + " cycle1.time.lengthscale=1 ";
  private static final Map<String, String> KINDS =
      Map.ofEntries(
          Map.entry("bernoulli", FIXED_LATENT + "--likelihood bernoulli --value ship --degree 2"),
          Map.entry(
              "categorical",
              GRAPH + FIXED_LATENT + "--likelihood categorical --value day --resolution full"),
          Map.entry(
              "poisson",
              FIXED_LATENT + "--likelihood poisson --value node --offset guess --resolution full"),
          Map.entry("student-t", FIXED + "--likelihood student-t --degree 2 --error error"),
          Map.entry(
              "inducing",
              "--nu 1 --degree 3 --inducing 8 --batch-size 20 --hyperprior lengthscale=0.6:0.3"),
          Map.entry(
              "derivatives",
              FIXED
                  + "--space euclidean:2:90 --coordinates lon,lat --derivatives depth,"
                  + " --noise-ratio 50 --rank 12"),
          Map.entry("hodge", GRAPH + FIXED + "--space hodge --source node --target next --rank 6"),
          Map.entry("tangent", FIXED + "--space tangent --bearing lat --degree 2"),
          Map.entry(
              "harmonics",
              "--degree 3 --error error --covariates depth,ship --offset guess --transform log"),
          Map.entry("random-features", FIXED + "--features random --degree 3 --rank 12 --seed 5"),
          Map.entry("tiled", FIXED + "--features random --degree 3 --rank 12 --solver distributed"),
          Map.entry("harmonics-time", FIXED + TIME + "--degree 1 --time-rank 3"),
          Map.entry("local", FIXED + "--resolution full --stationary"),
          Map.entry("local-two-fields", "--resolution full --time day"),
          Map.entry("local-barrier", FIXED + "--barrier land"),
          Map.entry("graph", GRAPH + FIXED + "--rank 5"),
          Map.entry(
              "graph-directed",
              ROADS
                  + FIXED
                  + "--source node --target next --covariates highway,maxspeed --resolution full"),
          Map.entry("graph-full", GRAPH + FIXED + "--resolution full"),
          Map.entry("graph-full-time", GRAPH + FIXED + TIME + "--resolution full"),
          Map.entry("graph-parts", GRAPH + FIXED + TIME + PARTS + "--parameter site.variance=0.5"),
          Map.entry("sphere-parts", FIXED + TIME + PARTS + "--replicates ship"),
          Map.entry("mesh", FIXED + "--mesh ../mesh.obj --node node --rank 5"),
          Map.entry(
              "circle-and-line",
              FIXED + "--space circle*euclidean:1/kernels --coordinates lon,depth --rank 12"));

  private FrozenModels() {}

  public static void main(String[] arguments) {
    KINDS.forEach(
        (name, options) -> {
          if (!Files.exists(Path.of(name))) {
            String value = options.contains("--value") ? "" : "--value value ";
            Run.ok("fit --input ../rows.csv --output %s " + value + options.strip(), name);
            Run.ok("predict --model %s --input ../targets.csv --output %s", name, name + ".csv");
          }
        });
    if (!Files.exists(Path.of("local-tiles"))) {
      Fixtures.spark().conf().set("spark.whittle.cellsPerTile", 1000);
      Run.ok(
          "fit --input ../many.csv --value value --neighbours 6 --output local-tiles "
              + FIXED.strip());
      Run.ok("predict --model local-tiles --input ../targets.csv --output local-tiles.csv");
    }
    if (!Files.exists(Path.of("blend"))) {
      blend();
    }
    if (!Files.exists(Path.of("replaced"))) {
      for (int degree : new int[] {2, 3}) {
        Run.ok(
            "fit --input ../rows.csv --value value --overwrite --output replaced --degree "
                + degree
                + " "
                + FIXED.strip());
      }
      Run.ok("predict --model replaced --input ../targets.csv --output replaced.csv");
    }
    if (!Files.exists(Path.of("spectrum"))) {
      Run.ok("spectrum --rank 5 --output spectrum " + GRAPH.strip());
    }
    if (!Files.exists(Path.of("spectrum-directed"))) {
      Run.ok("spectrum --output spectrum-directed " + ROADS.strip());
    }
    Fixtures.spark().stop();
  }

  /** A satellite and buoys around the first target, which start from a model of the day before. */
  private static void blend() {
    Path scratch = FileUtils.getTempDirectory().toPath().resolve("whittle-" + UUID.randomUUID());
    for (int day = 0; day < 2; day++) {
      SyntheticSea sea =
          new SyntheticSea(SyntheticSea.moving(day, 1), Extent.between(-134, -130, 42, 46));
      Path rows =
          SyntheticSea.write(
              Path.of("synthetic.csv"),
              "lon,lat,value,error,ship",
              Stream.concat(
                      sea.satellite(day + 4).stream(), sea.scattered("buoy", 30, day).stream())
                  .map(row -> row.replace("satellite", "a").replace("buoy", "b"))
                  .toList());
      Run.ok(
          "fit --input %s --units K --error error --platform ship --output %s"
              + (day == 0 ? "" : " --first-guess " + scratch),
          rows,
          day == 0 ? scratch : "blend");
      FileUtils.deleteQuietly(rows.toFile());
    }
    FileUtils.deleteQuietly(scratch.toFile());
    Run.ok("predict --model blend --input ../targets.csv --output blend.csv");
  }
}
