package dev.whittle.io.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.BadInputException;
import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.space.mesh.Mesh;
import dev.whittle.space.mesh.MeshSpace;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeshFilesTest {
  static final String[] NAMES = {
    "a.obj", "a.off", "a.off", "a.ply", "a.ply", "a.ply", "a.stl", "a.stl"
  };

  static Mesh read(byte[] bytes, String name) throws IOException {
    return MeshFiles.read(new ByteArrayInputStream(bytes), name, 1 << 20, Progress.SILENT);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  /** A strip of triangles, whose coordinates single precision holds exactly. */
  static Mesh strip(Random random) {
    int faces = 1 + random.nextInt(8);
    return Mesh.of(
        DoubleStream.generate(() -> (float) random.nextGaussian())
            .limit(3L * (faces + 2))
            .toArray(),
        IntStream.range(0, 3 * faces).map(c -> c / 3 + c % 3).toArray(),
        Progress.SILENT);
  }

  private static double[] triangles(Mesh mesh) {
    return IntStream.range(0, 9 * mesh.faceCount())
        .mapToDouble(e -> mesh.coordinate(mesh.corner(e / 9, e / 3 % 3), e % 3))
        .toArray();
  }

  private static String vertex(Mesh mesh, int v) {
    return mesh.coordinate(v, 0) + " " + mesh.coordinate(v, 1) + "\t" + mesh.coordinate(v, 2);
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\r\n", "", "\r\n"));
  }

  private static String plyHeader(String format, int n, int m) {
    return "ply\nformat "
        + format
        + " 1.0\ncomment end_header\nelement vertex "
        + n
        + "\n"
        + "property float x\n"
        + "property float y\n"
        + "property float32 z\n"
        + "property short s\n"
        + "element face "
        + m
        + "\nproperty list uchar ushort vertex_index\nproperty uchar red\nend_header\n";
  }

  private static String textStl(Mesh mesh) {
    int m = mesh.faceCount();
    return "solid a vertex\n"
        + lines(
            m,
            f ->
                "facet normal 0 0 0\nouter loop\n"
                    + lines(3, c -> "vertex " + vertex(mesh, f + c))
                    + "endloop\nendfacet")
        + "endsolid a\n";
  }

  static byte[] encode(Mesh mesh, int format) throws IOException {
    int n = mesh.vertexCount();
    int m = mesh.faceCount();
    String body =
        lines(n, v -> vertex(mesh, v) + " 7")
            + lines(m, f -> "3 " + f + " " + (f + 1) + " " + (f + 2) + " 9");
    ByteBuffer data =
        ByteBuffer.allocate(4096)
            .order(format == 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    IntFunction<ByteBuffer> floats =
        v ->
            data.putFloat((float) mesh.coordinate(v, 0))
                .putFloat((float) mesh.coordinate(v, 1))
                .putFloat((float) mesh.coordinate(v, 2));
    switch (format) {
      case 0 ->
          data.put(
              bytes(
                  "# synthetic\nmtllib a.mtl\nvn 0 0 1\n"
                      + lines(n, v -> "v " + vertex(mesh, v))
                      + lines(
                          m,
                          f ->
                              "f "
                                  + (f + 1)
                                  + "//1 \\\n"
                                  + (f + 1 - n)
                                  + "/1/1 "
                                  + (f + 3)
                                  + " # note")));
      case 1 -> data.put(bytes("# synthetic\nCOFF\n" + n + " " + m + " 0\n\n" + body));
      case 2 -> {
        data.put(bytes("OFF BINARY\n")).putInt(n).putInt(m).putInt(0);
        IntStream.range(0, n).forEach(floats::apply);
        IntStream.range(0, m)
            .forEach(
                f -> data.putInt(3).putInt(f).putInt(f + 1).putInt(f + 2).putInt(1).putFloat(1));
      }
      case 3 -> data.put(bytes(plyHeader("ascii", n, m) + body));
      case 4 -> {
        data.put(bytes(plyHeader("binary_little_endian", n, m)));
        IntStream.range(0, n).forEach(v -> floats.apply(v).putShort((short) 7));
        IntStream.range(0, m)
            .forEach(
                f ->
                    data.put((byte) 3)
                        .putChar((char) f)
                        .putChar((char) (f + 1))
                        .putChar((char) (f + 2))
                        .put((byte) 9));
      }
      case 5 -> {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        PlyWriter.write(mesh, new int[n], Map.of("mean", new double[n]), out);
        data.put(out.toByteArray());
      }
      case 6 -> data.put(bytes(textStl(mesh)));
      default -> {
        data.put(Arrays.copyOf(bytes("solid, but binary"), 80)).putInt(m);
        for (int f = 0; f < m; f++) {
          IntStream.of(0, f, f + 1, f + 2).forEach(floats::apply);
          data.putShort((short) 0);
        }
      }
    }
    return Arrays.copyOf(data.array(), data.position());
  }

  @Property(tries = 80, seed = "1")
  void everyFormatGivesBackTheMeshWhateverItsName(
      @ForAll long seed, @ForAll @IntRange(max = 7) int format) throws IOException {
    Mesh mesh = strip(new Random(seed));
    Mesh read = read(encode(mesh, format), "mesh");
    assertThat(read.vertexCount()).isEqualTo(mesh.vertexCount());
    assertThat(triangles(read)).isEqualTo(triangles(mesh));
  }

  @Property(tries = 1500, seed = "2")
  void damageGivesAMeshOrOneMessage(@ForAll long seed, @ForAll @IntRange(max = 7) int format)
      throws IOException {
    Random random = new Random(seed);
    byte[] bytes = encode(strip(random), format);
    for (int k = random.nextInt(4); k >= 0; k--) {
      bytes[random.nextInt(bytes.length)] =
          (byte) (random.nextBoolean() ? random.nextInt() : "-09 \n#/e".charAt(random.nextInt(8)));
    }
    try {
      assertThat(Arrays.stream(masses(read(bytes, NAMES[format]))))
          .allMatch(mass -> mass > 0 && Double.isFinite(mass));
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith(NAMES[format]);
    }
  }

  /** OBJ is left out: it has no counts and no end mark, so a cut between lines cannot be seen. */
  @Property(tries = 150, seed = "3")
  void aTruncatedFileIsRefused(@ForAll long seed, @ForAll @IntRange(min = 1, max = 7) int format)
      throws IOException {
    Random random = new Random(seed);
    byte[] bytes = encode(strip(random), format);
    byte[] cut = Arrays.copyOf(bytes, random.nextInt(bytes.length - 6));
    assertThatThrownBy(() -> read(cut, NAMES[format])).isInstanceOf(BadInputException.class);
  }

  @Test
  void theKeywordOfOffMayBeMissingOrJoinedToTheCounts() throws IOException {
    for (String keyword : List.of("", "OFF")) {
      assertThat(read(bytes(keyword + "3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2"), "a.off").faceCount())
          .isEqualTo(1);
    }
  }

  @Test
  void sizesAreBounded() {
    assertThatThrownBy(() -> read(new byte[(1 << 20) + 1], "a.obj"))
        .hasMessageContaining("--driver-memory");
    assertThatThrownBy(() -> read(bytes("OFF 2000000000 2000000000 0\n"), "a.off"))
        .hasMessageContaining("ends before");
    assertThatThrownBy(() -> read(bytes("v 0 0 0\nf" + " 1".repeat(1001)), "a.obj"))
        .hasMessageContaining("1,001 corners");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void aConcaveFaceIsCoveredOnce(int start) throws IOException {
    String corners =
        IntStream.range(0, 6)
            .mapToObj(c -> " " + (1 + (start + c) % 6))
            .collect(Collectors.joining());
    Mesh mesh =
        read(bytes("v 0 0 0\nv 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nf" + corners), "a.obj");
    assertThat(Arrays.stream(masses(mesh)).sum()).isCloseTo(3, within(1e-12));
  }

  @Test
  void coloursAreWrittenAndNamesCannotBreakTheHeader() throws IOException {
    Mesh mesh = read(bytes("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"), "a.obj");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int[] colours = {0x414243, 0, 0};
    PlyWriter.write(mesh, colours, Map.of(), out);
    assertThat(out.toString(StandardCharsets.ISO_8859_1))
        .contains("end_header\n" + "\0".repeat(24) + "ABC");
    assertThatThrownBy(
            () -> PlyWriter.write(mesh, colours, Map.of("a\nend_header", new double[3]), out))
        .isInstanceOf(BadInputException.class);
  }

  private static Mesh shared(String name) {
    return MeshFiles.read(
        new Configuration(),
        new Path(Fixtures.shared("data/meshes/" + name).toUri()),
        Progress.SILENT);
  }

  @ParameterizedTest
  @CsvSource({
    "spot.obj, 2930, 5856",
    "spot-quads.obj, 2930, 5856",
    "spot-ascii.ply, 2930, 5856",
    "spot-binary.ply, 2930, 5856",
    "spot.off, 2930, 5856",
    "spot-binary.stl, 2930, 5856",
    "bunny.off, 3485, 6966",
    "fuze-binary.ply, 502, 1000",
    "bunny-ascii.ply, 8146, 16214",
    "featuretype.stl, 1722, 3476"
  })
  void readsFilesThatOtherProgramsWrote(String name, int vertices, int faces) {
    Mesh mesh = shared(name);
    assertThat(List.of(mesh.vertexCount(), mesh.faceCount())).containsExactly(vertices, faces);
  }

  private static double[] masses(Mesh mesh) {
    return new MeshSpace(mesh).vertices().masses();
  }
}
