package dev.whittle.io.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.BadInputException;
import dev.whittle.Fixtures;
import dev.whittle.cli.Run;
import dev.whittle.graph.Graph;
import dev.whittle.graph.Links;
import dev.whittle.graph.road.Network;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.SQLiteConfig;

/** Networks from GIS files, matrices and OpenStreetMap's rarer forms. The files are synthetic. */
class MapFormatsTest {
  /** Three points in UTM zone 32N, and their degrees by PROJ 9. */
  private static final double[] UTM = {
    571666.4, 5539109.8, 571738.1, 5539110.8, 571809.8, 5539111.7
  };

  private static final double[] DEGREES = {10, 50, 10.001, 50, 10.002, 50};

  private static final String PRJ =
      "PROJCS[\"UTM\",GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137.0,298.257223563]],PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]],"
          + "PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"False_Easting\",1000000.0],PARAMETER[\"Central_Meridian\",9.0],PARAMETER[\"Scale_Factor\",0.9996],UNIT[\"Half_Meter\",0.5]]";

  @TempDir Path folder;

  private final List<String> messages = new ArrayList<>();

  private Graph read(Path file, GraphOptions options) {
    return new GraphFiles(
            new Configuration(), Fixtures::spark, options, (level, text) -> messages.add(text))
        .read(file.toString());
  }

  private Graph parse(String text, GraphOptions options) {
    return read(Run.text(folder.resolve("graph.txt"), text), options);
  }

  private Graph parse(String text) {
    return parse(text, GraphOptions.DEFAULT);
  }

  private static GraphOptions matrix(GraphOptions.Entries entries) {
    return new GraphOptions(null, Map.of(), entries, null, null, false);
  }

  /** Two lines, in half metres, of which the second is one-way. */
  private Path shapefile() throws IOException {
    ByteBuffer shapes =
        ByteBuffer.allocate(100 + 2 * 88)
            .putInt(0, 9994)
            .putInt(24, (100 + 2 * 88) / 2)
            .position(100);
    for (int k = 0; k < 2; k++) {
      shapes
          .order(ByteOrder.BIG_ENDIAN)
          .putInt(k + 1)
          .putInt(40)
          .order(ByteOrder.LITTLE_ENDIAN)
          .putInt(3)
          .put(new byte[32])
          .putInt(1)
          .putInt(2)
          .putInt(0);
      Arrays.stream(UTM, 2 * k, 2 * k + 4).forEach(metres -> shapes.putDouble(2 * metres));
    }
    ByteBuffer table =
        ByteBuffer.allocate(97 + 2 * 12)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(0, (byte) 3)
            .putInt(4, 2)
            .putShort(8, (short) 97)
            .putShort(10, (short) 12)
            .put(32, "name".getBytes(UTF_8))
            .put(43, (byte) 'C')
            .put(48, (byte) 10)
            .put(64, "oneway".getBytes(UTF_8))
            .put(75, (byte) 'C')
            .put(80, (byte) 1)
            .put(96, (byte) 0x0d)
            .put(97, " Straße    B Weg       F".getBytes(StandardCharsets.ISO_8859_1));
    Files.write(folder.resolve("roads.dbf"), table.array());
    Files.writeString(folder.resolve("roads.prj"), PRJ);
    return Files.write(folder.resolve("roads.shp"), shapes.array());
  }

  private Path geoPackage() throws SQLException {
    Path file = folder.resolve("roads.gpkg");
    try (Connection database = new SQLiteConfig().createConnection("jdbc:sqlite:" + file);
        Statement sql = database.createStatement()) {
      sql.executeUpdate(
          "CREATE TABLE gpkg_spatial_ref_sys AS SELECT 7 srs_id, 'EPSG' organization, 32632"
              + " organization_coordsys_id, '' definition;CREATE TABLE gpkg_geometry_columns AS"
              + " SELECT 'main \"roads' table_name, 'geom' column_name, 'LINESTRING'"
              + " geometry_type_name, 7 srs_id;CREATE TABLE \"main \"\"roads\" (fid, geom, u, v,"
              + " name, oneway)");
      for (int k = 0; k < 2; k++) {
        ByteBuffer blob =
            ByteBuffer.allocate(81)
                .put(new byte[] {'G', 'P', 0, 2})
                .putInt(7)
                .put(new byte[32])
                .put((byte) 0)
                .putInt(2)
                .putInt(2);
        Arrays.stream(UTM, 2 * k, 2 * k + 4).forEach(blob::putDouble);
        sql.executeUpdate(
            "INSERT INTO \"main \"\"roads\" VALUES ("
                + k
                + ", x'"
                + HexFormat.of().formatHex(blob.array())
                + "', "
                + (k + 1)
                + ".0, "
                + (k + 2)
                + ", '"
                + (k == 0 ? "Straße" : "Weg")
                + "', "
                + k
                + ")");
      }
    }
    return file;
  }

  private Path geoJson() {
    return Run.text(
        folder.resolve("roads.json"),
"""
{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"name": "Straße", "oneway": false}, "geometry": {"type": "LineString", "coordinates": [[10, 50], [10.001, 50, 300]]}},
{"type": "Feature", "properties": {"name": "Weg", "oneway": "yes"}, "geometry": {"type": "MultiLineString", "coordinates": [[[10.001, 50], [10.002, 50]]]}}]}
""");
  }

  private Path graphMl() {
    return Run.text(
        folder.resolve("roads.graphml"),
"""
<graphml><key id="crs" for="graph"/><key id="x" for="node"/><key id="y" for="node"/><key id="name" for="edge"/><key id="length" for="edge"/>
<graph edgedefault="undirected"><node id="1"><data key="x">571666.4</data><data key="y">5539109.8</data></node>
<node id="2"><data key="x">571738.1</data><data key="y">5539110.8</data></node><node id="3"><data key="x">571809.8</data><data key="y">5539111.7</data></node>
<edge source="1" target="2"><data key="name">Straße</data><data key="length">71.5</data></edge>
<edge source="2" target="3" directed="true"><data key="name">Weg</data><data key="length">71.5</data></edge>
<data key="crs">+proj=utm +zone=32 +datum=WGS84 +units=m +no_defs +type=crs</data></graph></graphml>
""");
  }

  private Path zipped() throws IOException {
    Path archive = folder.resolve("roads.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      for (String extension : List.of("shp", "dbf", "prj")) {
        zip.putNextEntry(new ZipEntry("city/ROADS." + extension));
        Files.copy(folder.resolve("roads." + extension), zip);
      }
    }
    return archive;
  }

  @Test
  void everyFormatGivesTheSameRoadsOnTheGlobe() throws IOException, SQLException {
    for (Path file : List.of(shapefile(), zipped(), geoPackage(), geoJson(), graphMl())) {
      Graph graph = read(file, GraphOptions.DEFAULT);
      Links links = graph.links();
      assertThat(graph.toArrays().positions())
          .as("%s", file)
          .containsExactly(DEGREES, within(2e-6));
      assertThat(
              IntStream.range(0, links.count())
                  .mapToObj(
                      link ->
                          links.from(link)
                              + ">"
                              + links.to(link)
                              + " "
                              + links.attributes().get("name").text(link)))
          .as("%s", file)
          .containsExactly("0>1 Straße", "1>0 Straße", "1>2 Weg");
      assertThat(links.metres(2)).isCloseTo(71.5, within(0.1));
    }
    Files.writeString(folder.resolve("roads.prj"), PRJ.replace("D_WGS_1984", "D_OSGB_1936"));
    assertThatThrownBy(() -> read(folder.resolve("roads.shp"), GraphOptions.DEFAULT))
        .hasMessageContainingAll("OSGB", "--crs");
  }

  @Test
  void aDamagedFileIsReadOrRefusedAndNeverCrashes() throws IOException, SQLException {
    Random random = new Random(1);
    Path shapes = shapefile();
    int refused = 0;
    for (Path file :
        List.of(
            shapes,
            folder.resolve("roads.dbf"),
            folder.resolve("roads.prj"),
            geoJson(),
            geoPackage())) {
      byte[] whole = Files.readAllBytes(file);
      for (int trial = 0; trial < 60; trial++) {
        byte[] damaged =
            Arrays.copyOf(whole, trial % 3 == 0 ? random.nextInt(1, whole.length) : whole.length);
        damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
        Files.write(file, damaged);
        try {
          assertThat(read(file, GraphOptions.DEFAULT).nodeCount()).isBetween(1, 4);
        } catch (BadInputException e) {
          refused++;
        }
      }
      Files.write(file, whole);
    }
    assertThat(refused).isBetween(80, 290);
  }

  @Test
  void linesMeetWhereTheyShareAPointAndNotWhereTheyCross() {
    Graph graph =
        parse(
            "wkt\n"
                + "\"LINESTRING (0 0, 1 0, 2 0, 3 0)\"\n"
                + "\"LINESTRING (1 -1, 1 0, 1 1)\"\n"
                + "\"LINESTRING (2.5 -1, 2.5 1)\"\n");
    assertThat(List.of(graph.nodeCount(), graph.segmentCount())).containsExactly(7, 5);
  }

  @Test
  void aMatrixEqualsItsEdgeListHoweverItIsLabelled() {
    Random random = new Random(2);
    for (int trial = 0; trial < 16; trial++) {
      int size = random.nextInt(4, 9);
      boolean top = trial % 2 == 1;
      boolean side = trial % 4 >= 2;
      IntFunction<String> id = k -> top || side ? (size % 2 == 0 ? "s" : "70") + k : "" + k;
      StringBuilder edges = new StringBuilder("source,target,length\n");
      StringBuilder rows =
          new StringBuilder(
              top
                  ? IntStream.range(0, size)
                      .mapToObj(id)
                      .collect(Collectors.joining(",", side ? "," : "", "\n"))
                  : "");
      for (int i = 0; i < size; i++) {
        List<String> cells = new ArrayList<>(side ? List.of(id.apply(i)) : List.of());
        for (int j = 0; j < size; j++) {
          int length = j == i + 1 || (j > i && random.nextInt(3) == 0) ? random.nextInt(2, 900) : 0;
          cells.add(length > 0 || i == j || random.nextBoolean() ? "" + length : "inf");
          edges.append(length > 0 ? id.apply(i) + "," + id.apply(j) + "," + length + "\n" : "");
        }
        rows.append(String.join(",", cells)).append('\n');
      }
      assertThat(parse(rows.toString(), matrix(GraphOptions.Entries.DISTANCES)).fingerprint())
          .as("%s", rows)
          .isEqualTo(parse(edges.toString()).fingerprint());
      assertThatThrownBy(() -> parse(rows.toString())).hasMessageContaining("--matrix distances");
    }
    assertThat(parse("0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n").fingerprint())
        .isEqualTo(parse("u,v\n0,1\n1,2\n2,3\n").fingerprint());
    assertThat(
            parse(
                    "0,5,9,20\n5,0,4,15\n9,4,0,11\n20,15,11,0\n",
                    matrix(GraphOptions.Entries.DISTANCES))
                .segmentCount())
        .isEqualTo(3);
  }

  @Test
  void optionsNameAnEdgeListsColumns() {
    String expected = parse("source,target,length\n1,2,100\n2,3,5000\n").fingerprint();
    assertThat(parse("from,to,cost\n1,2,100\n2,3,5000\n").fingerprint()).isNotEqualTo(expected);
    assertThat(messages).anyMatch(message -> message.contains("--edge-columns length=cost"));
    assertThat(
            parse(
                    "1,2,100\n2,3,5000\n",
                    new GraphOptions(null, Map.of(EdgeColumn.LENGTH, "3"), null, null, null, false))
                .fingerprint())
        .isEqualTo(expected);
    assertThat(
            parse(
                    "cost,b,a\n100,2,1\n5000,3,2\n",
                    new GraphOptions(
                        null,
                        Map.of(
                            EdgeColumn.LENGTH,
                            "COST",
                            EdgeColumn.SOURCE,
                            "a",
                            EdgeColumn.TARGET,
                            "b"),
                        null,
                        null,
                        null,
                        false))
                .fingerprint())
        .isEqualTo(expected);
    assertThat(parse("u,v,length_km\n1,2,0.25\n").links().metres(0)).isEqualTo(250);
  }

  @Test
  void otherFormatsAreRefusedByName() {
    Map.of(
            "<?xml version='1.0'?><kml></kml>",
            "KML",
            "graph [\n node [ id 1 ]\n]",
            "GML",
            "digraph roads {\n a -> b\n}",
            "DOT",
            "%%MatrixMarket matrix coordinate",
            "Matrix Market",
            "<net version='1'>",
            "SUMO",
            "{\"nodes\": [], \"links\": []}",
            "no GeoJSON")
        .forEach(
            (text, name) ->
                assertThatThrownBy(() -> parse(text))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(name)
                    .hasMessageNotContaining("columns"));
  }

  @Test
  void openStreetMapKeepsTheLatestVersionsPositionsOnWaysAndRestrictions() {
    String road =
        "<tag k='highway' v='primary'/><tag k='maxspeed' v='30 mph'/><tag k='maxspeed:backward'"
            + " v='20'/></way>";
    List<String> objects =
        new ArrayList<>(
            List.of(
                "<way id='10' version='1'><nd ref='1'/><nd ref='2'/>" + road,
                "<way id='10' version='2'><nd ref='1' lon='0' lat='0'/><nd ref='2' lon='1'"
                    + " lat='0'/><nd ref='3'/>"
                    + road,
                "<way id='12' version='1'><nd ref='3'/><nd ref='4' lon='2' lat='1'/>" + road,
                "<way id='12' version='2' visible='false'/>",
                "<node id='3' version='1' lon='9' lat='9'/>",
                "<node id='3' version='2' lon='2' lat='0'/>",
                "<relation id='1'><member type='way' ref='10' role='from'/><member type='node'"
                    + " ref='3' role='via'/><member type='way' ref='12' role='to'/><tag k='type'"
                    + " v='restriction'/><tag k='restriction' v='only_left_turn'/></relation>"));
    Random random = new Random(3);
    for (int trial = 0; trial < 10; trial++) {
      Collections.shuffle(objects, random);
      Graph graph = parse("<osm>" + String.join("\n", objects) + "</osm>");
      assertThat(graph.toArrays().positions()).containsExactly(0, 0, 2, 0);
      assertThat(graph.links().innerNodes(1)).containsExactly(2);
      assertThat(graph.links().restrictions())
          .containsExactly(new Links.Restriction(10, 3, 12, true));
      assertThat(
              new Network(graph, Network.Kind.LINKS)
                  .attributes()
                  .find("maxspeed")
                  .orElseThrow()
                  .levels())
          .containsExactly("48.28", "20.0");
    }
  }
}
