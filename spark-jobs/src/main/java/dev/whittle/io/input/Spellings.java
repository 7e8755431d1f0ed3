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
import java.util.stream.Collectors;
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

  /** By each distinct header, the first file that has it. */
  private final Map<List<String>, String> headers;

  /**
   * Keys that some file has twice, as {@code date} and {@code time} often are. Their columns match
   * only by name.
   */
  private final Set<String> crowded = new HashSet<>();

  /** By key, the spellings in order of arrival. */
  private final Map<String, Set<String>> spellings = new LinkedHashMap<>();

  /** Matches some headers, each with a file that has it, and says what differs among them. */
  public Spellings(Map<List<String>, String> headers, Progress progress) {
    this.headers = headers;
    for (List<String> header : headers.keySet()) {
      Set<String> seen = new HashSet<>();
      header.stream().map(Spellings::looseKey).filter(key -> !seen.add(key)).forEach(crowded::add);
    }
    headers.keySet().stream()
        .flatMap(List::stream)
        .forEach(
            name -> spellings.computeIfAbsent(key(name), any -> new LinkedHashSet<>()).add(name));
    spellings.values().stream()
        .filter(
            names ->
                names.stream().map(name -> name.toLowerCase(Locale.ROOT)).distinct().count() > 1)
        .forEach(names -> progress.info("The files' columns %s are read as one.", names));
    headers.forEach(
        (header, file) -> {
          List<String> absent =
              columns().stream().filter(column -> !common(header).contains(column)).toList();
          if (!absent.isEmpty()) {
            progress.warn(
                "%s lacks the column(s) %s of the other files; they are missing in its rows, and in"
                    + " those of any file like it.",
                file, absent);
          }
        });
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

  private String key(String name) {
    return crowded.contains(looseKey(name)) ? "=" + name.toLowerCase(Locale.ROOT) : looseKey(name);
  }

  private Set<String> spellingsOf(String name) {
    return Objects.requireNonNull(spellings.get(key(name)));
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
    return spellings.values().stream().map(names -> names.iterator().next()).toList();
  }

  /** One of the table's columns, with what the files say of it. */
  public StructField described(StructField column) {
    MetadataBuilder metadata = new MetadataBuilder().withMetadata(column.metadata());
    Set<String> own = spellingsOf(column.name());
    if (own.size() > 1) {
      metadata.putStringArray(ALIASES, own.toArray(String[]::new));
    }
    Set<String> beside =
        headers.keySet().stream()
            .map(this::common)
            .filter(names -> names.contains(column.name()))
            .flatMap(List::stream)
            .collect(Collectors.toSet());
    for (Map.Entry<List<String>, String> file : headers.entrySet()) {
      if (!common(file.getKey()).contains(column.name())) {
        metadata.putString(LACKED_BY, file.getValue());
        List<String> instead =
            file.getKey().stream().filter(name -> !beside.contains(common(name))).toList();
        if (!instead.isEmpty()) {
          metadata.putString(INSTEAD, instead.toString());
          break;
        }
      }
    }
    return new StructField(column.name(), column.dataType(), true, metadata.build());
  }
}
