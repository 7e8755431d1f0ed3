package dev.whittle.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.design.Blend;
import dev.whittle.draw.Chart;
import dev.whittle.draw.Html;
import dev.whittle.draw.Layer;
import dev.whittle.draw.MapImage;
import dev.whittle.graph.road.Network;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Scores;
import dev.whittle.model.Comparison;
import dev.whittle.model.FittedModel;
import dev.whittle.model.PlatformFigures;
import dev.whittle.model.ResultColumn;
import dev.whittle.output.Captions;
import dev.whittle.output.MapFile;
import dev.whittle.store.ModelFormat;
import dev.whittle.store.ProvenanceJson;
import dev.whittle.table.Response;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;

/** One HTML page about a model, with nothing to fetch. */
public final class Report {
  private final SparkSession spark;
  private final FittedModel model;
  private final View view;
  private final Progress progress;
  private final Html page = new Html();

  private Report(SparkSession spark, FittedModel model, View view, Progress progress) {
    this.spark = spark;
    this.model = model;
    this.view = view;
    this.progress = progress;
  }

  /** Computes the maps and plots, and returns the page. */
  public static String html(
      SparkSession spark,
      FittedModel model,
      View view,
      Optional<Checks> checks,
      Progress progress) {
    if (model.domain().geography().isEmpty()
        && (view.region().isPresent() || view.mask().isPresent())) {
      throw new BadInputException(
          "--region and --mask need a model on the sphere. Leave them out.");
    }
    Report report = new Report(spark, model, view.of(model, spark), progress);
    report.heading();
    report.platforms();
    report.field(checks.flatMap(Checks::residuals));
    checks.ifPresent(report::checks);
    TimeCurves.of(model).ifPresent(report::overTime);
    report.curves();
    report.provenance();
    return report.page.markup("</main>" + Assets.script() + "</body></html>\n").toString();
  }

  private void heading() {
    String value = model.design().subject();
    Hyperparameters values = model.summary().hyperparameters();
    page.markup("<!doctype html>\n<html lang='en'><head><meta charset='utf-8'>")
        .markup("<meta name='viewport' content='width=device-width, initial-scale=1'>")
        .add("<title>%s · Whittle</title>", value)
        .markup(Assets.head() + "</head>\n<body><main>")
        .add("<header><p class='brand'>Whittle report</p><h1>%s</h1>", value)
        .add(
            "<p>A %s Gaussian process on the %s, fitted to %,d observations. %s.</p></header>\n",
            values.kernel().isHeat() ? "heat" : "Matérn",
            model
                .domain()
                .network()
                .map(roads -> roads.kind().plural() + " of a graph")
                .orElse(model.domain().name()),
            Math.round(model.summary().totals().rows()),
            "It uses " + model.summary().description());
    page.markup("<dl class='cards'>");
    ParameterCard.of(model)
        .forEach(own -> card(own.label(), number(own.number()), own.unit(), own.origin()));
    Response response = model.design().response();
    String origin = response.df() == null && response.noiseRatio() == null ? "learnt" : "given";
    model
        .fit()
        .likelihood()
        .parameters()
        .forEach((name, number) -> card(name, number(number), "", origin));
    page.markup("</dl>\n");
    if (!model.summary().optimum().converged()) {
      page.markup(
          "<p class='note'>Learning did not converge, so these values may not be the best.</p>");
    }
  }

  private void platforms() {
    Blend blend = model.design().blend();
    if (blend.platforms().isEmpty()) {
      return;
    }
    String unit = Captions.units(model).map(text -> " (" + text + ")").orElse("");
    page.add(
        "<h2>Platforms</h2><table><tr><th>platform</th><th>rows</th><th>set"
            + " aside</th><th>bias%s</th><th>error%s</th><th>of which shared</th></tr>\n",
        unit, unit);
    for (PlatformFigures own : PlatformFigures.of(model)) {
      page.add(
          "<tr><th>%s</th><td>%,d</td><td>%,d</td><td>%s</td><td>%s</td><td>%s</td></tr>\n",
          own.name(),
          own.rows(),
          own.rejected(),
          own.name().equals(model.design().reference().orElse(own.name()))
              ? "reference"
              : number(own.bias()),
          number(own.errorSd()),
          own.correlationKm() == null
              ? "none"
              : number(own.correlatedSd()) + " over " + number(own.correlationKm()) + " km");
    }
    page.markup("</table>");
    if (blend.guess() != null) {
      page.add(
          "<p>The first guess is trusted by %s, from its finest scales to its broadest. The kernel"
              + " is that of the departures from it.</p>",
          blend.guess().trust());
    }
  }

  private void field(Optional<Layer> tested) {
    page.markup("<h2>The field</h2>");
    List<String> lacking = view.lacking(model, spark);
    if (!Atlas.canMap(model.domain())) {
      note("There are no maps, because the model's points have no longitude and latitude.");
    } else if (!lacking.isEmpty()) {
      note("There are no maps of the field. For them, add " + String.join(" and ", lacking) + ".");
    } else {
      Atlas atlas = new Atlas(spark, model, view);
      Atlas.Maps maps =
          model.domain().geography().isPresent()
              ? atlas.earth(tested.map(Layer::extent))
              : atlas.roads(progress);
      List<String> blanked = new ArrayList<>();
      for (Layer layer : maps.layers()) {
        MapFile.blankUnreliableCells(layer, maps.columns(), model).ifPresent(blanked::add);
      }
      blanked.stream().findFirst().ifPresent(this::note);
      maps(
          maps,
          column ->
              column.quantity() == ResultColumn.Quantity.MEAN
                  ? "The posterior mean."
                  : "How far the field may be from that mean. A new observation adds its own"
                      + " noise.");
    }
  }

  private void checks(Checks checks) {
    Scores scores = checks.scores();
    page.add("<h2>Against %,d test observations</h2><dl class='cards'>", scores.rows());
    Double accuracy = scores.accuracy();
    if (accuracy != null) {
      card("accuracy", number(100 * accuracy), "%", "of the likeliest class");
    }
    card("RMSE", number(scores.rmse()), unit(), "root mean square error");
    card("MAE", number(scores.mae()), unit(), "mean absolute error");
    card("CRPS", number(scores.crps()), unit(), "ranked probability score");
    card("NLPD", number(scores.nlpd()), "", "negative log density");
    card("coverage", number(100 * scores.coverage95()), "%", "of 95% intervals");
    page.markup("</dl><div class='pair'>");
    plot(
        "Calibration",
        checks.calibration(),
        "Below the diagonal, the model is too sure of itself.");
    plot(
        "Standardised residuals",
        checks.histogram(),
        "The outermost bars include everything beyond them.");
    page.markup("</div>\n");
    checks
        .residuals()
        .ifPresent(
            layer ->
                maps(
                    new Atlas.Maps(List.of(layer), List.of(), List.of(Comparison.RESIDUAL)),
                    column -> "Observed less predicted."));
  }

  private void overTime(TimeCurves curves) {
    page.markup("<h2>Over time</h2><div class='pair'>");
    plot(
        "The series at " + curves.place(),
        curves.series(),
        "A typical site. Beyond its last observation, the mean falls back to what lasts and"
            + " recurs.");
    curves
        .cycles()
        .forEach(
            chart ->
                plot(
                    "A cycle there",
                    chart,
                    "One period, on the local clock if the times state a zone."));
    page.markup("</div>\n");
  }

  private void curves() {
    Optional<Network> network = model.domain().network();
    boolean scalarOnGlobe =
        model.domain().geography().isPresent() && model.domain().axes().isEmpty();
    // A sum of parts has no one kernel to draw.
    if ((network.isEmpty() && !scalarOnGlobe) || model.design().parts() != null) {
      return;
    }
    boolean twoFields =
        model.summary().hyperparameters().others().keySet().stream()
            .anyMatch(parameter -> parameter.kind() == Parameter.Kind.VARIANCE);
    String prior = twoFields ? "the fine field's prior, without the large one," : "the prior";
    String spectrum = "How " + prior + " shares its variance between broad and fine detail.";
    String kernel = "How alike " + prior + " makes two places.";
    page.markup("<h2>What was learnt</h2><div class='pair'>");
    if (network.isPresent()) {
      GraphCurves curves = GraphCurves.of(model.latent(), network.get());
      plot("Spectrum", curves.spectrum(), spectrum);
      if (view.lacking(model, spark).isEmpty()) {
        plot("Kernel", curves.correlation(spark, view.middle()), kernel);
      }
    } else {
      SphereCurves curves = SphereCurves.of(model);
      plot("Spectrum", curves.spectrum(), spectrum);
      plot("Kernel", curves.correlation(), kernel);
    }
    page.markup("</div>\n");
  }

  private void provenance() {
    JsonNode json = ModelFormat.describe(model);
    page.markup("<h2>Provenance</h2><table>");
    ProvenanceJson.entries(model.provenance()).forEach(this::row);
    new TreeMap<>(model.design().columns())
        .forEach((role, name) -> row(role.key() + " column", name));
    row("resolution", json.path("resolution").asText());
    row("transform", json.path("transform").asText());
    row("likelihood", json.path("likelihood").asText());
    if (json.at("/trend/intercept").isNumber()) {
      row("intercept", number(json.at("/trend/intercept").asDouble()));
    }
    json.at("/trend/effects")
        .properties()
        .forEach(term -> row("effect of " + term.getKey(), number(term.getValue().asDouble())));
    row(
        "log marginal likelihood",
        String.format(Locale.ROOT, "%,.1f", model.summary().logMarginalLikelihood()));
    page.markup("</table>");
  }

  private void row(String topic, String text) {
    page.add("<tr><th>%s</th><td>%s</td></tr>\n", topic, text);
  }

  private void card(String label, String number, String unit, String remark) {
    page.add(
        "<div><dt>%s</dt><dd><b>%s</b> %s</dd><dd class='remark'>%s</dd></div>",
        label, number, unit, remark);
  }

  private void note(String text) {
    progress.warn("%s", text);
    page.add("<p class='note'>%s</p>\n", text);
  }

  private void plot(String title, Chart chart, String caption) {
    page.add("<figure><h3>%s</h3>", title)
        .markup(chart.svg(title))
        .add("<figcaption>%s</figcaption></figure>\n", caption);
  }

  /** Pictures of the first time, which the page's script replaces with maps that move. */
  private void maps(Atlas.Maps maps, Function<ResultColumn, String> captions) {
    page.markup("<section class='maps'>");
    for (int k = 0; k < maps.columns().size(); k++) {
      MapImage.Panel panel = Captions.panel(k, maps.columns().get(k), model);
      String title = panel.title() + (maps.times().isEmpty() ? "" : " at " + maps.times().get(0));
      ByteArrayOutputStream png = new ByteArrayOutputStream();
      try {
        MapImage.write(
            maps.layers().get(0),
            List.of(new MapImage.Panel(k, title, panel.palette())),
            png,
            progress);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      page.add(
          "<figure><img alt='%s'"
              + " src='data:image/png;base64,%s'><figcaption>%s</figcaption></figure>\n",
          title,
          Base64.getEncoder().encodeToString(png.toByteArray()),
          captions.apply(maps.columns().get(k)));
    }
    page.markup(
        "<script type='application/json'>" + MapData.json(maps, model) + "</script></section>\n");
  }

  private String unit() {
    return Captions.units(model).orElse("");
  }

  private static String number(double value) {
    if (Double.isInfinite(value)) {
      return "∞";
    }
    boolean large = Math.abs(value) >= 999.5 && Math.abs(value) < 1e9;
    return String.format(Locale.ROOT, large ? "%,.0f" : "%.3g", value).replace('-', '−');
  }
}
