package dev.whittle.model;

import dev.whittle.Progress;
import dev.whittle.catalog.RowOptions;
import dev.whittle.catalog.TrendOptions;
import dev.whittle.design.Adjustment;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.domain.Domain;
import dev.whittle.fit.Blender;
import dev.whittle.fit.Conditioner;
import dev.whittle.fit.DesignFinder;
import dev.whittle.fit.Engine;
import dev.whittle.fit.Fit;
import dev.whittle.fit.FitTask;
import dev.whittle.fit.ResolutionChooser;
import dev.whittle.fit.Rivalry;
import dev.whittle.fit.SettingsReader;
import dev.whittle.fit.TimeChooser;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.io.Failures;
import dev.whittle.option.Options;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Summary;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.RowFilter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A Gaussian process that has seen its data. Immutable; it lives on the driver. */
public record FittedModel(
    Domain domain, Settings settings, Design design, Fit<?> fit, Provenance provenance) {

  /** Fits a table that has no first guess. */
  public static FittedModel fit(
      Dataset<Row> input, Domain offered, Options options, Progress progress) {
    return fit(input, offered, options, Blender.Extras.NONE, progress);
  }

  /** Fits a table. Every fit, from a command or from MLlib, takes these steps. */
  public static FittedModel fit(
      Dataset<Row> input,
      Domain offered,
      Options options,
      Blender.Extras extras,
      Progress progress) {
    SparkSession spark = input.sparkSession();
    ReadOptions reading = ReadOptions.of(options);

    // The table: which columns locate a row, and which say what was observed there.
    Domain.Lengthened lengthened = offered.lengthen(input, options, Map.of(), progress);
    Dataset<Row> table = RowFilter.apply(lengthened.table(), options);
    ColumnReader reader = new ColumnReader(table.schema(), reading, Map.of());
    Domain located = lengthened.domain().forColumns(reader).forRows(table, reader);
    Settings given =
        SettingsReader.withBarrier(
            SettingsReader.read(options, located, progress), located, spark, progress);
    Settings settled = ResolutionChooser.settle(table, located, given, progress);
    Domain domain = located.forResolution(settled.resolution());
    Design found = Failures.unwrapping(() -> DesignFinder.find(table, domain, settled));

    // The observations.
    BoundTable all = new BoundTable(table, domain, found, reading);
    all.warnOfUnusedColumns(Set.of(), progress);
    all.survey(progress);
    all.examine(progress);
    BoundTable rows = new Blender(all, settled, progress).blend(extras);
    Design design = rows.design();
    Settings asked =
        design.mean() == settled.mean() ? settled : settled.with(TrendOptions.MEAN, design.mean());
    Optional<Domain> tuned =
        domain.tuned(
            () -> rows.with(design.with(null, null)).observations(design.isIterated(asked)),
            asked,
            progress);
    TimeChooser.Choice time =
        TimeChooser.settle(
            new BoundTable(rows.table(), tuned.orElse(domain), design, reading), asked, progress);

    // The sketch, learning, and the posterior.
    BiFunction<Domain, Progress, FittedModel> fit =
        (form, told) ->
            fit(
                new BoundTable(rows.table(), form, time.rows().design(), reading),
                asked,
                time.start(),
                told);
    return domain.rivals(asked).stream()
        .findFirst()
        .filter(rival -> tuned.isEmpty() && !time.weighed())
        .map(
            rival ->
                Rivalry.better(
                    domain, rival, fit, model -> model.summary().logMarginalLikelihood(), progress))
        .orElseGet(() -> fit.apply(time.rows().domain(), progress));
  }

  private static FittedModel fit(
      BoundTable rows, Settings asked, Optional<Hyperparameters> start, Progress progress) {
    Design design = rows.design();
    Settings settings = DesignFinder.withSteps(asked, rows, progress);
    Engine engine = Engine.of(rows::spark, rows.domain(), design, settings, progress);
    engine.warnOfUnused(design, asked, progress);
    Settings started =
        start.map(values -> settings.with(settings.learning().from(values))).orElse(settings);
    Fit<?> fit = Conditioner.fit(engine.solver(), FitTask.first(rows, started, progress));
    fit.summary().optimum().report(progress);
    Provenance.Source source =
        Provenance.Source.of(rows.reader(), asked.options().orNull(RowOptions.WHERE));
    FittedModel model =
        new FittedModel(
            engine.domain(),
            settings.with(fit.summary().truncation()),
            design,
            fit,
            Provenance.now(rows.spark(), source));
    Reliability.reportOfTime(model, rows, progress);
    PlatformFigures.report(model, progress);
    new Blender(rows, asked, progress).warnIfShrunk(fit.summary().hyperparameters().noise());
    return model;
  }

  /** A table, to be read as this model reads its rows. */
  public BoundTable bind(Dataset<Row> table, ReadOptions reading) {
    return new BoundTable(table, domain, design, reading.into(provenance.source().units()));
  }

  public FittedModel with(Fit<?> other) {
    return new FittedModel(domain, settings, design, other, provenance);
  }

  public FittedModel with(Design other) {
    return new FittedModel(domain, settings, other, fit, provenance);
  }

  public FittedModel with(Provenance other) {
    return new FittedModel(domain, settings, design, fit, other);
  }

  /** The model of the first latent field itself, without link or offset. */
  public FittedModel latent() {
    return new FittedModel(domain, settings, design.latent(), fit.latent(), provenance);
  }

  public Summary summary() {
    return fit.summary();
  }

  /** The hyperparameters that mean something here. Counts and classes have no noise. */
  public List<Parameter> parameters() {
    return design.parameters(summary().hyperparameters());
  }

  /** The prior variance of each part of the field. */
  public DoubleStream priorVariances() {
    return parameters().stream()
        .filter(parameter -> parameter.kind() == Parameter.Kind.VARIANCE)
        .mapToDouble(summary().hyperparameters()::get);
  }

  /** What a blend does to the solver's posterior. */
  public Optional<Adjustment> adjustment() {
    return Adjustment.of(domain, design).map(own -> own.under(priorVariances().sum()));
  }
}
