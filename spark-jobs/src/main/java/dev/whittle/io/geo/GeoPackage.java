package dev.whittle.io.geo;

import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** Reads one layer of lines from an OGC GeoPackage, which is an SQLite database. */
public final class GeoPackage {
  /** The layer in which OSMnx keeps the roads. */
  private static final String USUAL_LAYER = "edges";

  /** The bytes of a geometry's envelope, by bits 1 to 3 of its flags. */
  private static final int[] ENVELOPE_BYTES = {0, 32, 48, 48, 64, 0, 0, 0};

  private record Layer(String table, String geometry, @Nullable String crs) {}

  private GeoPackage() {}

  /**
   * Reads the named layer, or else the only one that can hold lines. SQLite needs a local file, so
   * it reads a copy.
   */
  public static Features read(InputStream in, String file, @Nullable String layer)
      throws IOException {
    java.nio.file.Path copy = Files.createTempFile("whittle", ".gpkg");
    try {
      Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
      SQLiteConfig config = new SQLiteConfig();
      config.setReadOnly(true);
      try (Connection database =
              config.createConnection("jdbc:sqlite:" + copy.toUri() + "?immutable=1");
          Statement statement = database.createStatement()) {
        return features(statement, choose(layers(statement), file, layer));
      }
    } catch (SQLException e) {
      throw new BadInputException(
              "%s cannot be read as a GeoPackage: %s. Export it again.",
              file, Failures.rootMessage(e))
          .because(e);
    } finally {
      Files.delete(copy);
    }
  }

  private static List<Layer> layers(Statement statement) throws SQLException {
    List<Layer> layers = new ArrayList<>();
    try (ResultSet rows =
        statement.executeQuery(
            "SELECT table_name, column_name, organization, organization_coordsys_id, definition"
                + " FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE"
                + " upper(geometry_type_name) IN ('LINESTRING', 'MULTILINESTRING', 'GEOMETRY')"
                + " ORDER BY table_name")) {
      while (rows.next()) {
        String definition = rows.getString(5);
        layers.add(
            new Layer(
                rows.getString(1),
                rows.getString(2),
                "EPSG".equalsIgnoreCase(rows.getString(3))
                    ? "EPSG:" + rows.getInt(4)
                    : definition == null
                            || definition.equals("undefined")
                            || definition.contains("Undefined")
                        ? null
                        : definition));
      }
    }
    return layers;
  }

  private static Layer choose(List<Layer> layers, String file, @Nullable String name) {
    String wanted = name != null ? name : layers.size() == 1 ? layers.get(0).table : USUAL_LAYER;
    return layers.stream()
        .filter(layer -> layer.table.equals(wanted))
        .findFirst()
        .orElseThrow(
            () ->
                layers.isEmpty()
                    ? new BadInputException(
                        "The GeoPackage %s has no layer of lines. Give one that holds the roads.",
                        file)
                    : new BadInputException(
                        "The GeoPackage %s has lines in the layers %s. Name one with --layer.",
                        file, layers.stream().map(Layer::table).toList()));
  }

  private static Features features(Statement statement, Layer layer) throws SQLException {
    List<Features.Feature> features = new ArrayList<>();
    try (ResultSet rows =
        statement.executeQuery("SELECT * FROM \"" + layer.table.replace("\"", "\"\"") + "\"")) {
      ResultSetMetaData columns = rows.getMetaData();
      while (rows.next()) {
        Map<String, String> properties = new LinkedHashMap<>();
        List<double[]> lines = List.of();
        for (int column = 1; column <= columns.getColumnCount(); column++) {
          String name = columns.getColumnName(column);
          Object value = rows.getObject(column);
          if (value instanceof byte[] blob) {
            lines = name.equalsIgnoreCase(layer.geometry) ? lines(blob) : lines;
          } else if (value != null && !name.equals("fid")) {
            properties.put(
                name, value instanceof Number number ? Features.text(number) : value.toString());
          }
        }
        features.add(new Features.Feature(properties, lines));
      }
    }
    return new Features(features, layer.crs);
  }

  /** "GP", a version, flags, the system's id and an envelope come before the well-known binary. */
  private static List<double[]> lines(byte[] blob) {
    int start = blob.length < 8 ? blob.length : 8 + ENVELOPE_BYTES[blob[3] >> 1 & 7];
    return start >= blob.length
        ? List.of()
        : Lines.parse(Arrays.copyOfRange(blob, start, blob.length));
  }
}
