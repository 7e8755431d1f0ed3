package dev.whittle.io.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.CodedOutputStream;
import dev.whittle.BadInputException;
import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.graph.Graph;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.DeflaterInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializerInstance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.reflect.ClassTag;

class GraphFilesTest {
  private static final Configuration HADOOP = new Configuration();
  private static final String EDGES = "source,target,length\n1,2,10\n2,3,30\n";
  private static final String DIMACS =
      "c roads\np sp 3 4\na 1 2 10\na 2 1 10\na 2 3 30\r\na 3 2 30";
  private static final String GRAPHML =
      """
      <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
      <key id="a" for="edge" attr.name="length"><default>30</default></key>
      <key id="b" for="node" attr.name="x"/><key id="c" for="node" attr.name="y"/>
      <key id="d" for="graph" attr.name="crs"/><key id="e" for="edge" attr.name="geometry"/>
      <graph edgedefault="directed">
      <node id="1"><data key="b">7</data><data key="c">43</data></node><node id="2"/><node id="3"/>
      <edge source="1" target="2"><data key="a">10</data></edge>
      <edge source="2" target="3"><data key="e">LINESTRING (8 44, 8 45, 9 45)</data></edge>
      </graph></graphml>\
      """;
  private static final String OSM =
      """
      <osm><node id="1" lon="0" lat="0"/><node id="2" lon="0.001" lat="0"/>
      <node id="3" lon="0.002" lat="0"/><node id="4" lon="0.003" lat="0"/>
      <node id="5" lon="0.002" lat="0.001"/>
      <way id="7"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/><nd ref="99"/>
      <tag k="highway" v="primary"/></way>
      <way id="8"><nd ref="3"/><nd ref="5"/><tag k="highway" v="primary"/></way>
      <way id="9"><nd ref="2"/><nd ref="5"/><tag k="highway" v="footway"/></way></osm>\
      """;

  private final List<String> messages = new ArrayList<>();

  private static String save(byte[] bytes, String suffix) throws IOException {
    Path file = Files.createTempFile("whittle", suffix);
    file.toFile().deleteOnExit();
    return Files.write(file, bytes).toString();
  }

  private static String save(String text) throws IOException {
    return save(text.getBytes(UTF_8), ".txt");
  }

  private Graph read(String path, GraphOptions options) {
    return new GraphFiles(HADOOP, Fixtures::spark, options, (level, text) -> messages.add(text))
        .read(path);
  }

  private Graph parse(String text) throws IOException {
    return read(save(text), GraphOptions.DEFAULT);
  }

  @Test
  void everyFormatGivesTheSameGraph(@TempDir Path folder) throws IOException {
    Graph graph = parse(EDGES);
    assertThat(graph.toArrays().weights()).containsExactly(2, 2 / 3.0);
    for (String text : List.of(DIMACS, GRAPHML, "From;To;Length (m)\n3.0;2;30,0\n1e+00;2;10\n")) {
      assertThat(parse(text).fingerprint()).as(text).isEqualTo(graph.fingerprint());
    }
    assertThat(parse("p tw 3 2\n1 2\n2 3\n").fingerprint())
        .isEqualTo(parse("# a\n1\t2\n2\t3\n").fingerprint());
    String parquet = folder.resolve("edges").toString();
    Fixtures.spark()
        .sql("select * from values (1D, 2L, 10F), (2D, 3L, 30F) as t(source, target, length)")
        .write()
        .parquet(parquet);
    assertThat(
            GraphFiles.read(Fixtures::spark, HADOOP, parquet, GraphOptions.DEFAULT, Progress.SILENT)
                .fingerprint())
        .isEqualTo(graph.fingerprint());
    assertThatThrownBy(() -> parse("PAR1\25 and then nothing"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Parquet");
  }

  @Test
  void placesNodes() throws IOException {
    assertThat(parse(GRAPHML).toArrays().positions()).containsExactly(7, 43, 8, 44, 9, 45);
    assertThat(parse(GRAPHML.replace("crs", "title")).lon(0)).isNaN();
    Graph graph = read(save(EDGES), withNodes(save("id,lat,lon\n2,1S,350\n9,0,0\n")));
    assertThat(List.of(graph.nodeCount(), graph.lon(1), graph.lat(1)))
        .isEqualTo(List.of(4, -10.0, -1.0));
    GraphOptions co = withNodes(save("p aux sp co 1\nv 3 -73500000 41000000\n"));
    assertThat(read(save(DIMACS), co).lon(2)).isEqualTo(-73.5);
    for (String table : List.of("8,0,0", "1,0,95", "1,0,0\n1,0,1")) {
      GraphOptions bad = withNodes(save("id,lon,lat\n" + table));
      assertThatThrownBy(() -> read(save(EDGES), bad)).hasMessageContaining(bad.nodes());
    }
  }

  @Test
  void namesOrSkipsInvalidRows() throws IOException {
    for (String row : List.of("3,4,-1", "3,4,", "3,4,far", ",4,1", "NA,4,1", "1.23457E+11,4,1")) {
      String path = save(EDGES + row);
      assertThatThrownBy(() -> read(path, GraphOptions.DEFAULT))
          .hasMessageContainingAll(path + ", line 4", "--skip-invalid");
      messages.clear();
      assertThat(read(path, new GraphOptions(null, Map.of(), null, null, null, true)).nodeCount())
          .isEqualTo(3);
      assertThat(messages.get(0)).startsWith("Skipped 1 invalid");
    }
  }

  @Test
  void cutsWaysAtJunctions() throws IOException {
    Graph graph = parse(OSM);
    assertThat(graph.toArrays().nodeNumbers()).containsExactly(1, 3, 4, 5);
    assertThat(graph.toArrays().lengths())
        .containsExactly(new double[] {222.39, 111.195, 111.195}, within(0.01));
    assertThat(graph.shapes(0)).containsExactly(new double[] {0, 0, 0.001, 0, 0.002, 0});
    assertThat(messages).anyMatch(text -> text.contains("lacks 1 node"));
    assertThat(read(save(pbf(), ".pbf"), GraphOptions.DEFAULT).toArrays())
        .usingRecursiveComparison()
        .isEqualTo(graph.toArrays());
  }

  @Test
  void refusesFalseSizesAndEntities() throws IOException {
    assertThatThrownBy(() -> parse("p tw 99999999999 1\n1 2\n")).hasMessageContaining("limit");
    assertThatThrownBy(() -> parse("p tw 5 400000000\n1 2\n")).hasMessageContaining("memory");
    assertThatThrownBy(() -> parse("p tw 9000000 1\n1 2\n")).hasMessageContaining("only 1 edges");
    assertThatThrownBy(() -> parse("p tw 3 2\n1 2\n")).hasMessageContaining("truncated");
    assertThatThrownBy(() -> parse("p tw 3 1\n1 4\n")).hasMessageContaining("line 2: node 4");
    String huge = save(new byte[] {127, -1, -1, -1, 0}, ".pbf");
    assertThatThrownBy(() -> read(huge, GraphOptions.DEFAULT)).hasMessageContaining("not a valid");
    String entity = "<!DOCTYPE graphml [<!ENTITY x SYSTEM '" + Path.of(save("10")).toUri() + "'>]>";
    assertThatThrownBy(() -> parse(entity + GRAPHML.replace(">10<", ">&x;<")))
        .hasMessageContaining("not valid XML");
  }

  @Property(seed = "5", tries = 60)
  void damageGivesAGraphOrAMessage(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    for (byte[] whole :
        List.of(
            pbf(),
            OSM.getBytes(UTF_8),
            GRAPHML.getBytes(UTF_8),
            DIMACS.getBytes(UTF_8),
            EDGES.getBytes(UTF_8))) {
      byte[] bytes =
          random.nextBoolean() ? whole : Arrays.copyOf(whole, random.nextInt(1, whole.length));
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(128);
      String path = save(bytes, ".bin");
      try {
        assertThat(Graph.from(read(path, GraphOptions.DEFAULT).toArrays()).nodeCount())
            .isPositive();
      } catch (BadInputException e) {
        assertThat(e).hasMessageContaining(path);
      }
    }
  }

  @Test
  void survivesKryo() throws IOException {
    SerializerInstance kryo = new KryoSerializer(new SparkConf()).newInstance();
    ClassTag<Graph> tag = ClassTag.apply(Graph.class);
    Graph graph = parse(OSM);
    Graph copy = kryo.deserialize(kryo.serialize(graph, tag), tag);
    assertThat(copy.fingerprint()).isEqualTo(graph.fingerprint());
    assertThat(copy.nodes().indexOf("4")).isEqualTo(2);
  }

  @Test
  void readsRealNetworks() {
    Graph pems =
        read(Fixtures.shared("data/pems-san-jose/edges.csv").toString(), GraphOptions.DEFAULT);
    assertThat(pems.toArrays().weights()[pems.segment(123, 606)])
        .isCloseTo(0.43456780 + 0.42888312, within(1e-8));
    Graph piedmont =
        read(Fixtures.shared("data/roads-osm/piedmont.graphml").toString(), GraphOptions.DEFAULT);
    assertThat(piedmont.nodeCount()).isEqualTo(346);
    Graph monaco =
        read(Fixtures.shared("data/roads-osm/monaco.osm.gz").toString(), GraphOptions.DEFAULT);
    Graph later =
        read(Fixtures.shared("data/roads-osm/monaco.osm.pbf").toString(), GraphOptions.DEFAULT);
    int common = 0;
    for (int node = 0; node < monaco.nodeCount(); node++) {
      int twin = later.nodes().indexOf(monaco.nodes().name(node));
      common +=
          twin >= 0
                  && Math.hypot(
                          later.lon(twin) - monaco.lon(node), later.lat(twin) - monaco.lat(node))
                      < 2e-4
              ? 1
              : 0;
    }
    assertThat(common).isGreaterThan(monaco.nodeCount() / 2);
  }

  /** The roads of {@link #OSM}, with a granularity of a thousandth of a degree. */
  static byte[] pbf() throws IOException {
    byte[] strings =
        join(
            field(1, new byte[0]),
            field(1, "highway".getBytes(UTF_8)),
            field(1, "primary".getBytes(UTF_8)));
    byte[] dense = join(deltas(1, 1, 2, 3, 4), deltas(8, 0, 0, 0, 0), deltas(9, 0, 1, 2, 3));
    byte[] plain = join(field(1, 2 * 5), field(8, 2 * 1), field(9, 2 * 2));
    byte[] tags = join(field(2, new byte[] {1}), field(3, new byte[] {2}));
    byte[] ways =
        join(
            field(3, join(field(1, 7), tags, deltas(8, 1, 2, 3, 4, 99))),
            field(3, join(field(1, 8), tags, deltas(8, 3, 5))));
    byte[] block =
        join(
            field(1, strings),
            field(2, field(2, dense)),
            field(2, field(1, plain)),
            field(2, ways),
            field(17, 1_000_000));
    byte[] zlib;
    try (DeflaterInputStream in = new DeflaterInputStream(new ByteArrayInputStream(block))) {
      zlib = in.readAllBytes();
    }
    return join(
        frame("OSMHeader", field(1, field(4, "DenseNodes".getBytes(UTF_8)))),
        frame("OSMData", join(field(2, block.length), field(3, zlib))),
        frame("OSMData", field(1, block)));
  }

  private static byte[] frame(String type, byte[] blob) throws IOException {
    byte[] header = join(field(1, type.getBytes(UTF_8)), field(3, blob.length));
    return join(ByteBuffer.allocate(4).putInt(header.length).array(), header, blob);
  }

  private static byte[] deltas(int number, long... values) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    for (int i = 0; i < values.length; i++) {
      out.writeSInt64NoTag(values[i] - (i == 0 ? 0 : values[i - 1]));
    }
    out.flush();
    return field(number, bytes.toByteArray());
  }

  private static byte[] field(int number, byte[] value) throws IOException {
    byte[] bytes = new byte[CodedOutputStream.computeByteArraySize(number, value)];
    CodedOutputStream.newInstance(bytes).writeByteArray(number, value);
    return bytes;
  }

  private static byte[] field(int number, long value) throws IOException {
    byte[] bytes = new byte[CodedOutputStream.computeInt64Size(number, value)];
    CodedOutputStream.newInstance(bytes).writeInt64(number, value);
    return bytes;
  }

  private static byte[] join(byte[]... parts) {
    return Arrays.stream(parts).reduce(new byte[0], ArrayUtils::addAll);
  }

  private static GraphOptions withNodes(String path) {
    return new GraphOptions(path, Map.of(), null, null, null, false);
  }
}
