package dev.whittle.graph.road;

import dev.whittle.graph.Attribute;
import dev.whittle.graph.Links;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What is known of each link, tidied for use: the usual columns have their usual names and units,
 * and no gap where the class can fill it. Immutable.
 */
public final class RoadAttributes {
  public static final String EDGE = "edge";
  public static final String WAY = "way";
  public static final String HIGHWAY = "highway";
  public static final String MAXSPEED = "maxspeed";
  public static final String LANES = "lanes";
  public static final String LENGTH = "length";

  /** The names that files give the usual columns, in lower case and without punctuation. */
  private static final Map<String, String> SPELLINGS =
      Map.of(
          WAY,
          "(osm)?way(id)?|osmid",
          HIGHWAY,
          "highway|fclass|roadclass",
          MAXSPEED,
          "(maxspeed|speedlimit)(mph|kmh|kph)?",
          LANES,
          "lanes");

  /** A class has its own typical value if at least this share of its links state one. */
  private static final double ENOUGH_STATED = 0.5;

  private final Map<String, Attribute> columns = new LinkedHashMap<>();

  /** For each column that the class fills in, the links that lacked it. */
  private final Map<String, Long> filled = new HashMap<>();

  RoadAttributes(Links links) {
    Map<String, String> sources = new LinkedHashMap<>();
    links
        .attributes()
        .keySet()
        .forEach(
            name ->
                sources.put(sources.containsKey(usualName(name)) ? name : usualName(name), name));
    sources.forEach(
        (name, source) ->
            columns.put(name, Objects.requireNonNull(links.attributes().get(source))));
    columns.computeIfPresent(HIGHWAY, (name, tags) -> tags.map(Tags::highway));
    double plain =
        sources.getOrDefault(MAXSPEED, "").toLowerCase(Locale.ROOT).contains("mph") ? Tags.MILE : 1;
    fill(links, MAXSPEED, text -> Tags.limit(text, plain), RoadClass::usualLimit);
    fill(links, LANES, Tags::lanes, kind -> 2);
    if (IntStream.range(0, links.count()).anyMatch(link -> !Double.isNaN(links.metres(link)))) {
      columns.putIfAbsent(
          LENGTH,
          Attribute.of(
              links.count(),
              link -> Double.isNaN(links.metres(link)) ? null : text(links.metres(link))));
    }
  }

  /** The usual name of a column, if it is one of the usual ones. */
  public static String usualName(String name) {
    String bare = name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
    return SPELLINGS.keySet().stream()
        .filter(usual -> bare.matches(SPELLINGS.get(usual)))
        .findFirst()
        .orElse(name);
  }

  /** To the hundredth. */
  private static String text(double number) {
    return Double.toString(Math.rint(100 * number) / 100);
  }

  /**
   * Reads a column as numbers. A link that states none takes its class's median, if enough of the
   * class state one.
   */
  private void fill(
      Links links,
      String name,
      Function<String, OptionalDouble> parser,
      ToDoubleFunction<RoadClass> usual) {
    Attribute tags = columns.get(name);
    if (tags == null) {
      return;
    }
    Attribute stated =
        tags.map(
            tag ->
                parser.apply(tag).stream().mapToObj(RoadAttributes::text).findFirst().orElse(null));
    Map<String, String> typical = new HashMap<>();
    IntStream.range(0, links.count())
        .boxed()
        .collect(Collectors.groupingBy(this::highway))
        .forEach(
            (tag, members) -> {
              double[] values =
                  members.stream()
                      .map(stated::text)
                      .filter(Objects::nonNull)
                      .mapToDouble(Double::parseDouble)
                      .sorted()
                      .toArray();
              typical.put(
                  tag,
                  text(
                      values.length >= ENOUGH_STATED * members.size()
                          ? values[values.length / 2]
                          : usual.applyAsDouble(RoadClass.of(tag))));
            });
    filled.put(
        name, IntStream.range(0, links.count()).filter(link -> stated.text(link) == null).count());
    columns.put(
        name,
        Attribute.of(
            links.count(),
            link -> stated.text(link) == null ? typical.get(highway(link)) : stated.text(link)));
  }

  /** A link's {@code highway} tag, or an empty text. */
  public String highway(int link) {
    Attribute tags = columns.get(HIGHWAY);
    return tags == null ? "" : Objects.requireNonNullElse(tags.text(link), "");
  }

  public Map<String, Attribute> all() {
    return Collections.unmodifiableMap(columns);
  }

  /**
   * The name of the column that is called so in any letter case, or by any of its usual spellings.
   */
  public Optional<String> nameOf(String name) {
    return Stream.of(name, usualName(name))
        .flatMap(wanted -> columns.keySet().stream().filter(wanted::equalsIgnoreCase))
        .findFirst();
  }

  public Optional<Attribute> find(String name) {
    return nameOf(name).map(columns::get);
  }

  /** How many links lacked a column, and took it from their class. */
  public long filled(String name) {
    return filled.getOrDefault(usualName(name), 0L);
  }
}
