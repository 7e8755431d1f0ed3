package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.domain.Domain;
import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Prediction;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.ml.FourierFeatures;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Forecasts;
import dev.whittle.model.Predictions;
import dev.whittle.option.Options;
import dev.whittle.registry.Domains;
import dev.whittle.registry.Spaces;
import dev.whittle.space.Basis;
import dev.whittle.space.Levels;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.noncompact.Euclidean;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.store.ModelFormat;
import dev.whittle.table.ReadOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The jobs and stages on the spaces of the registry. */
class EverySpaceTest {
  private static final String KERNEL = "--nu 1.5 --lengthscale 0.8 --variance 1 --noise 0.01";

  @TempDir static Path folder = Path.of("");

  @ParameterizedTest
  @CsvSource({
    "circle",
    "torus:2",
    "sphere:3",
    "projective:2",
    "tangent",
    "euclidean:2",
    "hyperbolic:2",
    "spd:2",
    "so:3",
    "su:2",
    "stiefel:4:2",
    "grassmannian:4:2",
    "hypercube:5",
    "hamming:3:3",
    "graphs:4",
    "graph_classes:4",
    "circle*euclidean:1/scales",
    "circle*sphere:2/kernels"
  })
  void aSavedModelPredictsAsADenseGpDoes(String name) throws IOException {
    SparkSession spark = Fixtures.spark();
    Domain domain = Domains.withoutFiles(Options.NONE.with(SpaceOptions.SPACE, name)).orElseThrow();
    Random random = new Random(3);
    Points points = domain.space().randomPoints(12, random);
    double[] values = random.doubles(12, -1, 1).toArray();
    Hyperparameters kernel = new Hyperparameters(new Matern(1.5, 0.8, 1), 0.1);
    Truncation truncation = new Truncation(Truncation.Features.EIGEN, null, 40, 0);
    Basis basis = domain.space().basis(truncation);
    List<String> given =
        Stream.concat(
                Parameter.BASIC.stream(), new SpectralPrior(basis).furtherParameters().stream())
            .map(p -> p.key() + "=" + kernel.get(new Parameter(p.kind(), "")))
            .toList();
    Options options =
        BasisOptions.with(Options.NONE, truncation)
            .read(KernelOptions.PARAMETER, "parameter", given);
    StructType schema = new StructType();
    for (int c = 0; c < points.dimension(); c++) {
      schema =
          schema.add(
              domain.isOriented() ? List.of("lon", "lat", "bearing").get(c) : "x" + (c + 1),
              "double");
    }
    List<Row> rows =
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    DoubleStream.concat(
                        Arrays.stream(points.slice(i, i + 1).coordinates()),
                        DoubleStream.of(values[i])))
            .map(row -> RowFactory.create(row.boxed().toArray()))
            .toList();
    Dataset<Row> table = spark.createDataFrame(rows, schema.add("value", "double")).coalesce(1);
    FittedModel fitted = FittedModel.fit(table, domain, options, Progress.SILENT);
    var saved = new org.apache.hadoop.fs.Path(folder.resolve(name.replaceAll("\\W", "-")).toUri());
    ModelFormat.write(fitted, saved, spark.sparkContext().hadoopConfiguration());

    FittedModel model = ModelFormat.read(spark, saved, Progress.SILENT);
    List<Row> predicted =
        Predictions.of(model, Forecasts.USUAL, model.bind(table, ReadOptions.DEFAULT))
            .table()
            .collectAsList();

    double[] scales = new SpectralPrior(basis).scales(kernel);
    Function<Points, Matrix> scaled =
        at -> {
          Matrix features = basis.features(at);
          return Matrix.tabulate(
              features.rows(), features.columns(), (j, i) -> scales[j] * features.get(j, i));
        };
    new DenseGp(
            (x, y) -> scaled.apply(x).transpose().times(scaled.apply(y)),
            0.1,
            domain.isOriented() ? Mean.ZERO : Mean.CONSTANT,
            Observations.of(points, values))
        .assertMatches(
            new Prediction(
                predicted.stream().mapToDouble(row -> row.<Double>getAs("mean")).toArray(),
                predicted.stream()
                    .mapToDouble(row -> Math.pow(row.<Double>getAs("sd"), 2))
                    .toArray()),
            1e-6,
            points);
  }

  @Test
  void aSimulatedProductIsRecoveredAndTakesItsPartsParameters() {
    Path rows = folder.resolve("cylinder.csv");
    Path model = folder.resolve("cylinder");
    String space = "--space circle*circle/scales --rank 60 " + KERNEL;
    Run.ok("simulate " + space + " --parameter factor2.lengthscale=3 --rows 300 --output %s", rows);
    JsonNode fitted = Run.ok("fit " + space + " --input %s --output %s", rows, model).json();
    assertThat(fitted.get("factor2.lengthscale").asDouble()).isBetween(2.0, 4.5);
    assertThat(Run.ok("evaluate --model %s --input %s", model, rows).json().get("rmse").asDouble())
        .isBetween(0.07, 0.12);
    Run.of(
            "fit " + space + " --parameter factor3.nu=1 --input %s --output %s",
            rows,
            folder.resolve("no"))
        .assertRefused("factor3.nu", "factor2.lengthscale");
    Run.of(
            "fit " + space + " --parameter nonsense --input %s --output %s",
            rows,
            folder.resolve("no"))
        .assertRefused("--parameter 'nonsense'");
  }

  @Test
  void timeJoinsAnySpaceButAProductOfKernels() {
    Path rows = Run.text(folder.resolve("timed.csv"), "x1,x2,t,value\n0,1,0,1\n1,2,1,2\n2,0,2,0\n");
    String fit =
        "fit --rank 9 --time t --timescale 1 " + KERNEL + " --input %s --output %s --space %s";
    Run.of(fit, rows, folder.resolve("timed"), "circle*circle/kernels").assertRefused("--time");
    Run.ok(fit, rows, folder.resolve("timed"), "torus:2");
    assertThat(
            Run.ok("evaluate --model %s --input %s", folder.resolve("timed"), rows)
                .json()
                .get("rmse")
                .asDouble())
        .isLessThan(0.05);
  }

  @Test
  void aPointOffTheManifoldIsRefusedOrSkipped() {
    Path rows =
        Run.text(folder.resolve("off.csv"), "a,b,c,value\n0,0.6,0.8,1\n1,0,0,2\n1,1,0,3\n,1,0,3\n");
    String fit =
        "fit --space sphere:2 --degree 2 --coordinates a,b,c " + KERNEL + " --input %s --output %s";
    Run.of(fit, rows, folder.resolve("off"))
        .assertRefused("off.csv", "[1.0, 1.0, 0.0]", "--skip-invalid");
    assertThat(
            Run.ok(fit + " --skip-invalid", rows, folder.resolve("off")).json().get("rows").asInt())
        .isEqualTo(2);
  }

  @Test
  void euclideanSpaceAtFullResolutionIsTheUntruncatedGp() {
    Space plane = new Euclidean(1, 1);
    Points points = plane.randomPoints(12, new Random(1));
    double[] values = Arrays.stream(points.coordinates()).map(x -> Math.sin(3 * x)).toArray();
    Path rows = Run.csv(folder.resolve("line.csv"), "x,value", points.coordinates(), values);
    Path out = folder.resolve("line-out.csv");
    Run.ok(
        "fit --space euclidean:1 --resolution full --stationary --mean zero "
            + KERNEL
            + " --input %s --output %s",
        rows,
        folder.resolve("line"));
    Run.ok("predict --model %s --input %s --output %s", folder.resolve("line"), rows, out);
    new DenseGp(
            (x, y) -> new Matern(1.5, 0.8, 1).matrix(plane.exactKernel().orElseThrow(), x, y),
            0.01,
            Mean.ZERO,
            Observations.of(points, values))
        .assertMatches(
            new Prediction(
                Run.column(out, "mean"),
                Arrays.stream(Run.column(out, "sd")).map(sd -> sd * sd).toArray()),
            1e-3,
            points);
  }

  @Test
  void featuresOfAnArrayColumnMultiplyToTheKernel() {
    Dataset<Row> table =
        Fixtures.spark()
            .sql("select array(0.0D, 1.0D) as point union all select array(0.5D, 2.0D)");
    List<Row> rows =
        new FourierFeatures()
            .setSpace("circle*circle/scales")
            .setRank(50)
            .setLengthscale(1)
            .setFurtherParameters("factor2.lengthscale=2")
            .transform(table)
            .collectAsList();
    Space space = Spaces.parse("circle*circle/scales");
    Levels levels =
        space.levels(
            space
                .basis(new Truncation(Truncation.Features.EIGEN, null, 50, 0))
                .spectrum()
                .levels());
    Hyperparameters values =
        new Hyperparameters(new Matern(1.5, 1, 1), 1)
            .with(Parameter.parse("factor2.lengthscale"), 2);
    assertThat(rows.get(0).<Vector>getAs("features").dot(rows.get(1).getAs("features")))
        .isCloseTo(
            SpectralPrior.matrix(levels, values, Points.of(2, 0, 1), Points.of(2, 0.5, 2))
                .get(0, 0),
            within(1e-9));
  }

  @Test
  void aRotationOfTheGlobeComesBackInBothComponents() {
    Points places = Sphere.earth().randomPoints(40, new Random(2));
    double[] lon = IntStream.range(0, 40).mapToDouble(i -> places.get(i, 0)).toArray();
    double[] lat = IntStream.range(0, 40).mapToDouble(i -> places.get(i, 1)).toArray();
    // About the axis through longitude 0 on the equator.
    double[] east =
        IntStream.range(0, 40)
            .mapToDouble(i -> -Math.sin(Math.toRadians(lat[i])) * Math.cos(Math.toRadians(lon[i])))
            .toArray();
    double[] north = Arrays.stream(lon).map(degrees -> Math.sin(Math.toRadians(degrees))).toArray();
    Path rows = Run.csv(folder.resolve("wind.csv"), "lon,lat,u,v", lon, lat, east, north);
    Path model = folder.resolve("wind");
    Run.ok(
        "fit --space tangent --degree 2 --noise 1e-6 --value u,v --input %s --output %s",
        rows, model);
    Path poles = Run.text(folder.resolve("poles.csv"), "lon,lat\n0,90\n90,90\n");
    Path out = folder.resolve("wind-out.csv");
    Run.ok("predict --model %s --input %s --output %s", model, poles, out);
    assertThat(Run.column(out, "mean_u")).containsExactly(new double[] {-1, 0}, within(0.01));
    assertThat(Run.column(out, "mean_v")).containsExactly(new double[] {0, 1}, within(0.01));
    Run.ok("sample --prior --overwrite --model %s --input %s --output %s", model, poles, out);
    assertThat(Run.column(out, "sample_1_v")[1])
        .isNotZero()
        .isCloseTo(-Run.column(out, "sample_1_u")[0], within(1e-9));
    assertThat(Run.ok("evaluate --model %s --input %s", model, rows).json().get("rows").asInt())
        .isEqualTo(80);
  }

  @Test
  void aVectorModelFindsItsComponentsInNetcdfAgain() {
    String fit = "fit --space tangent --degree 2 " + KERNEL + " --input %s --output %s --value ";
    Path first = folder.resolve("first");
    Path grid = folder.resolve("wind.nc");
    Path model = folder.resolve("gridded");
    Run.ok(
        fit + "u,v --units m/s",
        Run.text(folder.resolve("two.csv"), "lon,lat,u,v\n1,0,5,1\n9,2,4,-1\n"),
        first);
    Run.ok("predict --model %s --grid 30 --output %s", first, grid);
    int rows = Run.ok(fit + "mean_u,mean_v", grid, model).json().get("rows").asInt();

    assertThat(Run.ok("evaluate --model %s --input %s", model, grid).json().get("rows").asInt())
        .isEqualTo(rows);
    assertThat(
            Run.ok("update --model %s --input %s --output %s", model, grid, folder.resolve("twice"))
                .json()
                .get("rows")
                .asInt())
        .isEqualTo(2 * rows);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flows", "hodge"})
  void aReversedEdgeFlipsTheSign(String space) {
    Path graph =
        Run.text(folder.resolve("pipes.csv"), "source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,a\n");
    Path rows =
        Run.text(folder.resolve("flow.csv"), "source,target,value\na,b,2\nc,b,-1\nd,c,1\nb,d,7\n");
    Path model = folder.resolve(space);
    String fit = "fit --space " + space + " " + KERNEL + " --graph %s --input %s --output %s";
    Run.of(fit, graph, rows, model).assertRefused("flow.csv", "'b' and 'd'");
    assertThat(Run.ok(fit + " --skip-invalid", graph, rows, model).json().get("rows").asInt())
        .isEqualTo(3);
    Path out = folder.resolve(space + ".csv");
    Run.ok(
        "predict --model %s --input %s --output %s",
        model, Run.text(folder.resolve("both.csv"), "source,target\na,b\nb,a\ne,a\na,e\n"), out);
    double[] mean = Run.column(out, "mean");
    assertThat(mean[0]).isCloseTo(2, within(0.1));
    assertThat(new double[] {mean[1], mean[3]})
        .containsExactly(new double[] {-mean[0], -mean[2]}, within(1e-12));

    // Filling the triangle turns a circulation around it from harmonic into curl.
    Path triangles = Run.text(folder.resolve("triangles.csv"), "a,b,c\na,b,c\n");
    Run.ok(fit + " --skip-invalid --overwrite --triangles %s", graph, rows, model, triangles);
    Run.ok(
        "predict --model %s --input %s --overwrite --output %s",
        model, folder.resolve("both.csv"), out);
    assertThat(Run.column(out, "mean")[2]).isNotCloseTo(mean[2], within(0.01));
  }

  @Test
  void aMeshHasOneModelAtBothResolutionsAndIsLinearOnItsFaces() throws IOException {
    // The first vertex is on no face, so the file's numbers differ from the cleaned ones.
    Path mesh =
        Run.text(
            folder.resolve("solid.obj"),
            "v 9 9 9\nv 0 0 0\nv 1 0 0\nv 0 2 0\nv 0 0 3\nf 2 4 3\nf 2 3 5\nf 2 5 4\nf 3 4 5\n");
    Path rows = Run.text(folder.resolve("corners.csv"), "vertex,value\n1,1\n2,3\n4,-1\n");
    Path targets =
        Run.text(folder.resolve("faces.csv"), "x,y,z\n0,0,0\n1,0,0\n0,2,0\n0.25,0.5,0.01\n");
    Path spectrum = folder.resolve("solid");
    Path out = folder.resolve("solid.csv");
    String fit = "fit --nu 1 --lengthscale 1 --variance 1 --noise 0.01 --input %s --output %s ";
    Run.ok("spectrum --mesh %s --output %s", mesh, spectrum);
    Run.ok(fit + "--spectrum %s", rows, folder.resolve("reduced"), spectrum);
    Run.ok("predict --model %s --input %s --output %s", folder.resolve("reduced"), targets, out);
    double[] mean = Run.column(out, "mean");
    assertThat(mean[0]).isCloseTo(1, within(0.1));
    assertThat(mean[3]).isCloseTo(mean[0] / 2 + mean[1] / 4 + mean[2] / 4, within(1e-9));

    Run.ok(fit + "--resolution full --mesh %s", rows, folder.resolve("full"), mesh);
    Run.ok("predict --overwrite --all --model %s --output %s", folder.resolve("full"), out);
    assertThat(Run.column(out, "vertex")).containsExactly(1, 2, 3, 4);
    assertThat(Run.column(out, "mean")).startsWith(Arrays.copyOf(mean, 3), within(1e-6));

    Path ply = folder.resolve("solid.ply");
    Run.ok("predict --all --model %s --output %s", folder.resolve("reduced"), ply);
    String bytes = Files.readString(ply, StandardCharsets.ISO_8859_1);
    int firstMean = bytes.indexOf("end_header\n") + "end_header\n".length() + 3 * Double.BYTES + 3;
    assertThat(ByteBuffer.wrap(Files.readAllBytes(ply)).getDouble(firstMean))
        .isCloseTo(mean[0], within(1e-9));
    Run.of(
            "predict --overwrite --model %s --input %s --output %s",
            folder.resolve("full"), Run.text(targets, "x,y,z\n5,5,5\n"), out)
        .assertRefused("faces.csv", "--max-snap");
  }
}
