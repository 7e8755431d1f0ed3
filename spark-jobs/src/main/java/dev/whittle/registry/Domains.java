package dev.whittle.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.Catalog;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.domain.Domain;
import dev.whittle.domain.DomainSource;
import dev.whittle.domain.SpaceDomain;
import dev.whittle.domain.SphereDomain;
import dev.whittle.domain.TangentDomain;
import dev.whittle.domain.finite.MeshDomain;
import dev.whittle.domain.finite.SpectrumFormat;
import dev.whittle.domain.graph.FlowDomain;
import dev.whittle.domain.graph.GraphSource;
import dev.whittle.io.Locations;
import dev.whittle.option.Option;
import dev.whittle.option.Options;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** The registry of domains. */
public final class Domains {
  /**
   * A space that comes from files needs one entry here, and nothing else outside its own package.
   */
  private static final List<DomainSource> SOURCES =
      List.of(MeshDomain.SOURCE, GraphSource.SOURCE, FlowDomain.SOURCE);

  private Domains() {}

  /** The domain that some options name or imply. Only one that has files asks for Spark. */
  public static Domain open(
      Options options, Supplier<SparkSession> spark, Configuration hadoop, Progress progress) {
    String name = name(options).or(() -> ofSpectrum(options, hadoop)).orElse(SphereDomain.NAME);
    Optional<DomainSource> source = source(name);
    for (Option<?> option : Catalog.SPACE.without(SpaceOptions.SPACE).options()) {
      if (options.has(option) && source.filter(kind -> kind.options().contains(option)).isEmpty()) {
        throw new BadInputException(
            "The space '%s' takes no %s. Leave out one or the other%s.",
            name, option.flag(), options.has(SpaceOptions.SPACE) ? "" : waysToUse(option));
      }
    }
    return source
        .map(
            kind ->
                kind.opener()
                    .open(new DomainSource.Request(name, options, spark, hadoop, progress)))
        .orElseGet(() -> builtIn(name));
  }

  /** The domain that some options name, unless it would have to be read from files. */
  public static Optional<Domain> withoutFiles(Options options) {
    String name = name(options).orElse(SphereDomain.NAME);
    return source(name).isPresent() || options.has(SpaceOptions.SPECTRUM)
        ? Optional.empty()
        : Optional.of(builtIn(name));
  }

  /** The domain that a model saved. Only one that has files asks for Spark. */
  public static Domain restore(JsonNode description, Path folder, Supplier<SparkSession> spark) {
    String name = description.required("space").asText();
    return source(name)
        .map(kind -> kind.restorer().restore(description, folder, spark.get()))
        .orElseGet(() -> builtIn(name));
  }

  /** The options that ask for a space which takes this one. */
  private static String waysToUse(Option<?> option) {
    String ways =
        SOURCES.stream()
            .filter(kind -> kind.options().contains(option))
            .flatMap(
                kind ->
                    kind.implied()
                        .map(file -> Stream.of(file.flag()))
                        .orElseGet(() -> kind.names().stream().map(name -> "--space " + name)))
            .filter(way -> !way.equals(option.flag()))
            .collect(Collectors.joining(" or "));
    return ways.isEmpty() ? "" : ", or give " + ways;
  }

  /** The name that is given, or that a file's option implies. */
  private static Optional<String> name(Options options) {
    return options
        .find(SpaceOptions.SPACE)
        .map(text -> text.strip().toLowerCase(Locale.ROOT))
        .filter(text -> !text.isEmpty())
        .or(
            () ->
                SOURCES.stream()
                    .filter(kind -> kind.implied().filter(options::has).isPresent())
                    .map(kind -> kind.names().get(0))
                    .findFirst());
  }

  private static Optional<String> ofSpectrum(Options options, Configuration hadoop) {
    return options
        .find(SpaceOptions.SPECTRUM)
        .map(
            folder ->
                SpectrumFormat.inspect(Locations.resolve(folder, hadoop), hadoop)
                    .path("space")
                    .asText());
  }

  private static Optional<DomainSource> source(String name) {
    return SOURCES.stream().filter(kind -> kind.names().contains(name)).findFirst();
  }

  private static Domain builtIn(String name) {
    return switch (name) {
      case SphereDomain.NAME -> new SphereDomain();
      case TangentDomain.NAME -> new TangentDomain();
      default -> new SpaceDomain(name, Spaces.parse(name));
    };
  }
}
