package dev.whittle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.likelihood.StudentT;
import dev.whittle.inference.likelihood.TwoNoises;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.NodeField;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.circle.Circle;
import dev.whittle.space.group.SpecialOrthogonal;
import dev.whittle.space.nodal.NodeSpace;
import dev.whittle.space.noncompact.Euclidean;
import dev.whittle.space.product.Product;
import dev.whittle.space.sphere.Sphere;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Errors and warnings as users of the library and of the command line read them. */
class MessagesTest {
  private static void assertRefusal(ThrowingCallable call, String words, String flags) {
    BadInputException error = catchThrowableOfType(BadInputException.class, call);
    assertThat(error).hasMessage(words);
    assertThat(error.message(SettingTest.FLAGS)).isEqualTo(flags);
  }

  private static ThrowingCallable basis(Space space, Integer degree, Integer rank) {
    return () -> space.basis(new Truncation(Truncation.Features.EIGEN, degree, rank, 0));
  }

  @Test
  void hyperparameters() {
    assertRefusal(
        () -> new Matern(0, 1, 1),
        "The smoothness nu must be positive, or inf, not 0.0.",
        "--nu must be positive, or inf, not 0.0.");
    assertRefusal(
        () -> new Matern(1, -1, 1),
        "The length scale must be positive and finite, not -1.0.",
        "--lengthscale must be positive and finite, not -1.0.");
    assertRefusal(
        () -> new TwoNoises(0, false),
        "The noise ratio must be positive and finite, not 0.0.",
        "--noise-ratio must be positive and finite, not 0.0.");
    String range = " must be above 2, so that errors have a variance, and at most 1e9, not 1.0.";
    assertRefusal(() -> new StudentT(1, false), "The degrees of freedom" + range, "--df" + range);
  }

  @Test
  void truncations() {
    assertRefusal(
        basis(new Circle(), null, 0),
        "Rank must be 1 or more, not 0.",
        "--rank must be 1 or more, not 0.");
    assertRefusal(
        basis(new Circle(), 9, 5),
        "Degree 9 needs more than 5 functions. Lower it, raise rank, or add the feature type"
            + " random.",
        "--degree 9 needs more than 5 functions. Lower it, raise --rank, or add --features"
            + " random.");
    String disagree = " 5 disagree: harmonics number (degree + 1)². Give one of them, or add ";
    assertRefusal(
        basis(Sphere.earth(), 9, 5),
        "Degree 9 and rank" + disagree + "the feature type random.",
        "--degree 9 and --rank" + disagree + "--features random.");
    assertRefusal(
        basis(Product.torus(2), 3, null),
        "A product of spaces has no degree. Give rank.",
        "A product of spaces has no --degree. Give --rank.");
    assertRefusal(
        basis(new SpecialOrthogonal(3), 9, 5),
        "5 random features cannot cover 10 levels. Raise rank or lower degree.",
        "5 random features cannot cover 10 levels. Raise --rank or lower --degree.");
    assertRefusal(
        basis(new Euclidean(1, 1), 41, null),
        "Degree, the number of octaves, must be from 1 to 40, not 41.",
        "--degree, the number of octaves, must be from 1 to 40, not 41.");
    assertRefusal(
        basis(new Euclidean(1, 1), null, 1),
        "Rank must be from 2 to 4194304, not 1.",
        "--rank must be from 2 to 4194304, not 1.");
  }

  @Test
  void spacesAndTablesThatAreTooLargeOrTooScattered() {
    int[] none = {};
    Space islands = NodeSpace.unweighted(SparseMatrix.ofTriplets(3, none, none, new double[0]));
    String parts =
        "The space falls into 3 parts, and each needs an eigenpair of its own, but the rank is 2.";
    assertRefusal(
        basis(islands, null, 2),
        parts + " Raise rank well above 3, or fit with resolution full.",
        parts + " Raise --rank well above 3, or fit with --resolution full.");
    String table = "100,000 functions on 100,000 nodes do not fit in one table: lower ";
    assertRefusal(
        () -> NodeField.requireRoom(100_000, 100_000, Setting.COUNT),
        table + "the number of draws.",
        table + "--count.");
    String far =
        "The coordinate 3000.0 is more than 2,000 extents from the origin. Centre the data, or give"
            + " their radius as in ";
    assertRefusal(
        () -> new Euclidean(1, 1).embedding().orElseThrow().embed(Points.of(1, 3000)),
        far + "the space euclidean:1:EXTENT.",
        far + "--space euclidean:1:EXTENT.");
  }

  @Test
  void doubtsAboutAnOptimum() {
    Parameter further = Parameter.parse("curl.nu");
    Optimum optimum =
        new Optimum(
            new Hyperparameters(
                new Matern(1, 1, 1), 2, Map.of(Parameter.TIMESCALE, 3.0, further, 4.0)),
            7,
            false,
            List.of(Parameter.NOISE, Parameter.TIMESCALE, further));
    List<String> heard = new ArrayList<>();
    optimum.report((level, message) -> heard.add(message));
    optimum.report(SettingTest.listener(SettingTest.FLAGS, heard));
    String steps = "Learning did not converge in 7 steps. The model uses the best values found. ";
    String edge = ", is at the edge of its range: the data do not pin it down. Give ";
    assertThat(heard)
        .containsExactly(
            steps + "Giving the smoothness nu or the variance often settles it.",
            "The learnt noise, 2.000" + edge + "the noise if you know it.",
            "The learnt timescale, 3.000" + edge + "the time scale if you know it.",
            "The learnt curl.nu, 4.000" + edge + "the parameter curl.nu=VALUE if you know it.",
            steps + "Giving --nu or --variance often settles it.",
            "The learnt noise, 2.000" + edge + "--noise if you know it.",
            "The learnt timescale, 3.000" + edge + "--timescale if you know it.",
            "The learnt curl.nu, 4.000" + edge + "--parameter curl.nu=VALUE if you know it.");
  }
}
