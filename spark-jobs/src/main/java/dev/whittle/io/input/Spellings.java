package dev.whittle.io.input;

import dev.whittle.Progress;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;

/** Matches the columns of several files, which may spell one name in several ways. */
public final class Spellings {
  public static final List<String> LONGITUDE =
      List.of("lon", "longitude", "long", "lng", "londeg", "lon_deg", "nav_lon", "lon_e");
  public static final List<String> LATITUDE =
      List.of("lat", "latitude", "latdeg", "lat_deg", "nav_lat", "lat_n");

  /** The key, in a column's metadata, of its other spellings. */
  public static final String ALIASES = "aliases";

  /** The key of the files that lack a column, in words, if any do. */
  public static final String LACKED_BY = "lacked_by";

  /** The key of what such a file has instead, if it has a column that no file with this one has. */
  public static final String INSTEAD = "instead";

  private static final List<List<String>> SYNONYMS =
      List.of(
          LONGITUDE,
          LATITUDE,
          List.of("time", "date", "datetime", "timestamp"),
          List.of("node", "node_id"));

  /** By each name in a header, all the spellings of its column in order of arrival. */
  private final Map<String, Set<String>> spellings = new LinkedHashMap<>();

  private final List<Header> headers;

  /**
   * A distinct header, and the first file that has it.
   *
   * @param columns the table's names for its own
   */
  private record Header(String file, List<String> names, Set<String> columns) {}

  /** Matches some headers, each with a file that has it, and says what differs among them. */
  public Spellings(Map<List<String>, String> headers, Progress progress) {
    Map<String, String> looseKeys = new LinkedHashMap<>();
    headers.keySet().stream()
        .flatMap(List::stream)
        .forEach(name -> looseKeys.computeIfAbsent(name, Spellings::looseKey));
    Set<String> crowded = crowded(headers.keySet(), looseKeys);
    Map<String, Set<String>> byKey = new LinkedHashMap<>();
    looseKeys.forEach(
        (name, loose) -> {
          String key = crowded.contains(loose) ? "=" + name.toLowerCase(Locale.ROOT) : loose;
          Set<String> alike = byKey.computeIfAbsent(key, any -> new LinkedHashSet<>());
          alike.add(name);
          spellings.put(name, alike);
        });
    byKey.values().stream()
        .filter(
            names ->
                names.stream().map(name -> name.toLowerCase(Locale.ROOT)).distinct().count() > 1)
        .forEach(names -> progress.info("The files' columns %s are read as one.", names));
    this.headers =
        headers.entrySet().stream()
            .map(own -> new Header(own.getValue(), own.getKey(), Set.copyOf(common(own.getKey()))))
            .toList();
    this.headers.forEach(header -> warnOfAbsent(header, progress));
  }

  /**
   * The keys that some file has twice, as {@code date} and {@code time} often are. Their columns
   * match only by name.
   */
  private static Set<String> crowded(Set<List<String>> headers, Map<String, String> looseKeys) {
    Set<String> crowded = new HashSet<>();
    for (List<String> header : headers) {
      Set<String> seen = new HashSet<>();
      header.stream().map(looseKeys::get).filter(key -> !seen.add(key)).forEach(crowded::add);
    }
    return crowded;
  }

  private void warnOfAbsent(Header header, Progress progress) {
    List<String> absent =
        columns().stream().filter(column -> !header.columns.contains(column)).toList();
    if (!absent.isEmpty()) {
      progress.warn(
          "%s lacks the column(s) %s of the other files; they are missing in its rows, and in"
              + " those of any file like it.",
          header.file, absent);
    }
  }

  private static String squeezed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[\\s_()\\[\\]]|(?<=\\p{L})[.-](?=\\p{L})", "");
  }

  /**
   * What is left of a name without case, spacing or choice of synonym. A unit in brackets stays,
   * unless it is the usual one.
   */
  private static String looseKey(String name) {
    String stem = squeezed(name.replaceFirst("[(\\[].*", ""));
    String unit = squeezed(name.replaceFirst("^[^(\\[]*", ""));
    for (List<String> synonyms : SYNONYMS) {
      if (synonyms.stream().map(Spellings::squeezed).anyMatch(stem::equals)) {
        boolean isAngle = synonyms.equals(LONGITUDE) || synonyms.equals(LATITUDE);
        return synonyms.get(0) + " " + (isAngle ? Angle.of(name, null) : unit.replace("utc", ""));
      }
    }
    return stem + unit;
  }

  private Set<String> spellingsOf(String name) {
    return Objects.requireNonNull(spellings.get(name));
  }

  /** The table's name for a file's column: its first spelling. */
  public String common(String name) {
    return spellingsOf(name).iterator().next();
  }

  public List<String> common(List<String> header) {
    return header.stream().map(this::common).toList();
  }

  /** The table's columns. */
  public List<String> columns() {
    return spellings.keySet().stream().map(this::common).distinct().toList();
  }

  /** One of the table's columns, with what the files say of it. */
  public StructField described(StructField column) {
    MetadataBuilder metadata = new MetadataBuilder().withMetadata(column.metadata());
    Set<String> own = spellingsOf(column.name());
    if (own.size() > 1) {
      metadata.putStringArray(ALIASES, own.toArray(String[]::new));
    }
    List<Header> having =
        headers.stream().filter(header -> header.columns.contains(column.name())).toList();
    for (Header header : headers) {
      if (!header.columns.contains(column.name())) {
        metadata.putString(LACKED_BY, header.file);
        List<String> instead =
            header.names.stream()
                .filter(
                    name ->
                        having.stream().noneMatch(other -> other.columns.contains(common(name))))
                .toList();
        if (!instead.isEmpty()) {
          metadata.putString(INSTEAD, instead.toString());
          break;
        }
      }
    }
    return new StructField(column.name(), column.dataType(), true, metadata.build());
  }
}
