package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The mean over a region, against a dense Gaussian process whose kernel is summed here. */
class RegionalMeansTest {
  private static final double NOISE = 0.1;

  @TempDir Path folder;

  /**
   * The sphere's Matérn kernel for ν = 5/2, a length scale of 0.4 and a variance of 4, up to a
   * degree.
   */
  private static double kernel(double[] a, double[] b, int degree) {
    double cosine =
        Math.sin(Math.toRadians(a[1])) * Math.sin(Math.toRadians(b[1]))
            + Math.cos(Math.toRadians(a[1]))
                * Math.cos(Math.toRadians(b[1]))
                * Math.cos(Math.toRadians(a[0] - b[0]));
    double sum = 0;
    double total = 0;
    double before = 0;
    double legendre = 1;
    for (int l = 0; l <= degree; l++) {
      double weight = (2 * l + 1) * Math.pow(5 / 0.16 + l * (l + 1), -3.5);
      sum += weight * legendre;
      total += weight;
      double next = ((2 * l + 1) * cosine * legendre - l * before) / (l + 1);
      before = legendre;
      legendre = next;
    }
    return 4 * sum / total;
  }

  private static RealMatrix matrix(List<double[]> rows, List<double[]> columns, int degree) {
    return MatrixUtils.createRealMatrix(
        rows.stream()
            .map(a -> columns.stream().mapToDouble(b -> kernel(a, b, degree)).toArray())
            .toArray(double[][]::new));
  }

  @ParameterizedTest
  @CsvSource({"--degree 12,12,1e-6", "--resolution full --stationary,300,2e-3"})
  void meansAndSdsAreThoseOfADenseProcessAmongTheDataAndBeyond(
      String basis, int degree, double tolerance) {
    Random random = new Random(1);
    double[] lons = random.doubles(40, 0, 40).toArray();
    double[] lats = random.doubles(40, 10, 70).toArray();
    double[] values = random.doubles(40, -2, 2).toArray();
    Path model = folder.resolve("model");
    Path out = folder.resolve("out.csv");
    Run.ok(
        "fit --input %s --nu 2.5 --lengthscale 0.4 --variance 4 --noise 0.1 --mean zero --output %s"
            + " "
            + basis,
        Run.csv(folder.resolve("rows.csv"), "lon,lat,value", lons, lats, values),
        model);
    Run.ok(
        "aggregate --model %s --grid 10 --region 0,80,10,80 --by floor(lon/40) --output %s",
        model, out);
    assertThat(Run.column(out, "targets")).containsExactly(28, 28);

    List<double[]> data =
        IntStream.range(0, 40).mapToObj(i -> new double[] {lons[i], lats[i]}).toList();
    DecompositionSolver solver =
        new LUDecomposition(
                matrix(data, data, degree)
                    .add(MatrixUtils.createRealIdentityMatrix(40).scalarMultiply(NOISE)))
            .getSolver();
    for (int group = 0; group < 2; group++) {
      int west = 40 * group;
      List<double[]> cells =
          IntStream.range(0, 28)
              .mapToObj(k -> new double[] {west + 5 + 10 * (k % 4), 15 + 10 * (k / 4)})
              .toList();
      RealVector areas =
          MatrixUtils.createRealVector(
              cells.stream().mapToDouble(cell -> Math.cos(Math.toRadians(cell[1]))).toArray());
      RealVector weights = areas.mapDivide(areas.getL1Norm());
      RealVector cross = matrix(data, cells, degree).operate(weights);
      assertThat(Run.column(out, "mean")[group])
          .isCloseTo(
              cross.dotProduct(solver.solve(MatrixUtils.createRealVector(values))),
              within(tolerance));
      assertThat(Run.column(out, "sd")[group])
          .isCloseTo(
              Math.sqrt(
                  weights.dotProduct(matrix(cells, cells, degree).operate(weights))
                      - cross.dotProduct(solver.solve(cross))),
              within(tolerance));
    }

    // A grid too large for one covariance gives nearly the same.
    Run.ok(
        "aggregate --model %s --grid 4 --region 40,80,12,80 --overwrite --output %s", model, out);
    double sd = Run.column(out, "sd")[0];
    if (degree < 100) {
      assertThat(
              Run.ok(
                      "aggregate --model %s --grid 0.5 --region 40,80,12,80 --overwrite --output"
                          + " %s",
                      model, out)
                  .err())
          .contains("wide side");
      assertThat(Run.column(out, "sd")[0] / sd).isCloseTo(1, within(0.02));
    }
    Run.of("aggregate --model %s --grid 10 --by nothing --overwrite --output %s", model, out)
        .assertRefused("nothing");
  }

  @Test
  void aSeriesHasARowForEachTime() {
    Path model = folder.resolve("model");
    Path out = folder.resolve("out.csv");
    double[] days = IntStream.range(0, 60).mapToDouble(i -> i % 3).toArray();
    Random random = new Random(2);
    Run.ok(
        "fit --input %s --time day --nu 1.5 --lengthscale 1 --timescale 1 --variance 100 --noise"
            + " 0.01 --output %s",
        Run.csv(
            folder.resolve("rows.csv"),
            "lon,lat,day,value",
            random.doubles(60, 0, 10).toArray(),
            random.doubles(60, 0, 10).toArray(),
            days,
            Arrays.stream(days).map(day -> 10 * day).toArray()),
        model);
    Run.ok(
        "aggregate --model %s --grid 2 --region 0,10,0,10 --times 0/3/1 --output %s", model, out);
    assertThat(Run.column(out, "time")).containsExactly(0, 1, 2, 3);
    assertThat(Arrays.copyOf(Run.column(out, "mean"), 3))
        .containsExactly(new double[] {0, 10, 20}, within(0.1));
    assertThat(Run.column(out, "sd")[3]).isGreaterThan(20 * Run.column(out, "sd")[2]);
  }

  @Test
  void theCellsOfAFileCountByAreaHoweverFewAreChosen() throws IOException {
    Path model = folder.resolve("model");
    Path out = folder.resolve("out.csv");
    Run.ok(
        "fit --input %s --nu 1 --lengthscale 0.01 --variance 1 --noise 1e-8 --output %s",
        Run.text(folder.resolve("rows.csv"), "lon,lat,value\n0,0,3\n10,60,6\n"), model);
    Path grid =
        SmallNetcdf.write(
            folder.resolve("grid.nc"),
            "lon(lon:2) units=degrees_east = 0 10",
            "lat(lat:2) units=degrees_north = 0 60",
            "chosen(lat:2,lon:2) = 1 0 0 1");
    Run.ok("aggregate --model %s --input %s --where chosen=1 --output %s", model, grid, out);
    assertThat(Run.column(out, "mean")[0]).isCloseTo(4, within(1e-6));
  }
}
