package dev.whittle.fit;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.when;

import dev.whittle.Progress;
import dev.whittle.design.Blend;
import dev.whittle.design.BlendColumns;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Layout;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.inference.blend.Calibration;
import dev.whittle.inference.blend.PlatformCells;
import dev.whittle.inference.blend.RowCheck;
import dev.whittle.io.Failures;
import dev.whittle.io.table.Tables;
import dev.whittle.space.Embedding;
import dev.whittle.space.Points;
import dev.whittle.space.raster.FirstGuess;
import dev.whittle.space.time.TimedEmbedding;
import dev.whittle.table.Covariate;
import dev.whittle.table.Role;
import dev.whittle.table.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** The pass that comes before a blend's fit, and the rows that its check lets through. */
final class BlendSurvey {
  /** Satellites' errors follow the weather, and so last about this far and this long. */
  private static final double USUAL_KM = 100;

  private static final double USUAL_DAYS = 1;

  private final BoundTable rows;
  private final List<String> names;
  private final @Nullable FirstGuess guess;

  /** The rows without their blend. Each one's first covariate is its platform. */
  private final Rows plain;

  BlendSurvey(BoundTable rows, List<String> names, @Nullable FirstGuess guess) {
    this.rows = rows;
    this.names = names;
    this.guess = guess;
    Design design = rows.design();
    List<Covariate> others =
        design.covariates().stream()
            .filter(covariate -> !design.platforms().equals(Optional.of(covariate)))
            .toList();
    // Rows that are added later may have no errors of their own.
    List<Blend.Platform> unweighed =
        design.blend().platforms().stream()
            .map(own -> new Blend.Platform(own.name(), 0, 0, 1, own.squaredError()))
            .toList();
    Design bare =
        design
            .with(design.timeline(), null)
            .with(
                new Blend(null, unweighed, design.blend().noise(), null, Double.POSITIVE_INFINITY));
    plain =
        withTerms(
            rows.with(bare.withTrend(bare.mean(), others)).observations(false),
            0,
            List.of(platform()));
  }

  private Column platform() {
    return new BlendColumns(rows.inputs()).platformOrReference(names);
  }

  /** Some rows with further covariates, which come after so many of their own. */
  private static Rows withTerms(Rows rows, int after, List<Column> terms) {
    Layout layout = rows.layout();
    List<Input> inputs = new ArrayList<>(rows.inputs());
    inputs.addAll(
        layout.coordinates() + after,
        terms.stream().map(term -> new Input(term, Input.Range.any(Role.PLATFORM.key()))).toList());
    return new Rows(
        rows.table(),
        inputs,
        new Layout(
            inputs.stream().map(Input::range).toList(),
            layout.coordinates(),
            layout.covariates() + terms.size(),
            layout.hasOffset(),
            layout.hasError(),
            false,
            layout.skipInvalid()));
  }

  /** Averages the rows in cells of at least some side. */
  PlatformCells cells(double side) {
    Column stated =
        Tables.find(rows.table().schema(), Blend.STATED).isPresent()
            ? col(Blend.STATED)
            : lit(Blend.kindOfErrors(rows.reader()));
    List<Column> bands = new ArrayList<>();
    for (int b = 0; guess != null && b < FirstGuess.BANDS; b++) {
      int band = b;
      bands.add(
          BlendColumns.map(
              rows.spark(),
              guess,
              plain.inputs().subList(0, 2),
              (field, place) -> field.band(band, place[0], place[1])));
    }
    Rows surveyed =
        withTerms(withTerms(plain, plain.layout().covariates(), bands), 1, List.of(stated));
    Timeline timeline = rows.design().timeline();
    Embedding space = rows.domain().space().embedding().orElseThrow();
    return Pass.run(
            surveyed,
            new Cells(
                timeline == null ? space : new TimedEmbedding(space, timeline.period()),
                names.size(),
                side),
            Progress.SILENT)
        .summary();
  }

  /**
   * Looks at some cells, unless they are too few to tell anything.
   *
   * @param split whether to look for correlated errors
   */
  Optional<Calibration> calibrate(PlatformCells cells, double check, boolean split) {
    Timeline timeline = rows.design().timeline();
    return Calibration.of(
        cells,
        new Calibration.Request(
            guess == null ? 0 : FirstGuess.BANDS,
            check,
            split,
            USUAL_KM / rows.domain().geography().orElseThrow().radiusKm(),
            timeline == null
                ? 0
                : timeline.dated() ? USUAL_DAYS : timeline.period().length() / 10));
  }

  private record Cells(Embedding embedding, int platforms, double side)
      implements Pass.Fold<PlatformCells> {
    @Override
    public Task<PlatformCells> newTask() {
      PlatformCells cells = new PlatformCells(embedding, platforms, side);
      return Task.of(cells::add, () -> cells);
    }

    @Override
    public PlatformCells merge(PlatformCells first, PlatformCells second) {
      return first.plus(second);
    }
  }

  /** Applies a check, if there is one, and counts each platform's rows. */
  CheckedRows apply(@Nullable RowCheck check, double limit) {
    Layout layout = plain.layout();

    Column sds =
        check == null
            ? lit(0.0)
            : BlendColumns.map(
                rows.spark(),
                check,
                plain.inputs(),
                (own, numbers) -> verdict(own, layout, numbers).sds());
    Column expected =
        check == null
            ? lit(0.0)
            : BlendColumns.map(
                rows.spark(),
                check,
                plain.inputs(),
                (own, numbers) ->
                    verdict(own, layout, numbers).expected() + offset(layout, numbers));
    Dataset<Row> table = rows.table();
    long[][] counts = new long[names.size()][2];
    Column usable = plain.inputs().stream().map(Input::isUsable).reduce(Column::and).orElseThrow();
    Failures.unwrapping(
            () ->
                table
                    .filter(usable)
                    .groupBy(platform().cast(DataTypes.IntegerType), sds.gt(limit))
                    .count()
                    .collectAsList())
        .forEach(row -> counts[row.getInt(0)][row.getBoolean(1) ? 1 : 0] = row.getLong(2));
    Column cloud = col("check_sds").equalTo(Double.POSITIVE_INFINITY);
    return new CheckedRows(
        check == null ? table : table.filter(sds.leq(limit)),
        table
            .withColumn("check_sds", sds)
            .filter(col("check_sds").gt(limit))
            .withColumn("check_expected", expected)
            .withColumn("check_reason", when(cloud, "cloud").otherwise("outlier"))
            .withColumn("check_sds", when(not(cloud), col("check_sds")))
            .drop(Blend.STATED),
        counts);
  }

  private static double offset(Layout layout, double[] numbers) {
    return layout.hasOffset() ? numbers[layout.coordinates() + layout.covariates()] : 0;
  }

  private static RowCheck.Verdict verdict(RowCheck check, Layout layout, double[] numbers) {
    return check.of(
        (int) numbers[layout.coordinates()],
        new Points(layout.coordinates(), Arrays.copyOf(numbers, layout.coordinates())),
        numbers[numbers.length - 1] - offset(layout, numbers),
        layout.hasError() ? numbers[numbers.length - 2] : 1);
  }
}
