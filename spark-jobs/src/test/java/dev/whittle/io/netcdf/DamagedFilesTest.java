package dev.whittle.io.netcdf;

import static dev.whittle.io.netcdf.NetcdfFixtures.digest;
import static dev.whittle.io.netcdf.NetcdfFixtures.fixture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.whittle.BadInputException;
import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.NetcdfFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DamagedFilesTest {
  @Provide
  Arbitrary<String> variables() {
    return Arbitraries.of(
        "classic v_f8",
        "cdf5 v_u8",
        "gathered v",
        "storage deflated",
        "storage summed",
        "ragged temperature",
        "plain v");
  }

  @Property(seed = "1", tries = 80)
  void everyTruncationIsRefused(
      @ForAll("variables") String which, @ForAll @IntRange(min = 1, max = 50_000) int cut)
      throws IOException {
    byte[] bytes = Files.readAllBytes(fixture(which.split(" ")[0]));
    byte[] shorter = Arrays.copyOf(bytes, cut % bytes.length);
    assertThatThrownBy(() -> read(shorter, which.split(" ")[1]))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("damaged");
  }

  /** NetCDF-3 has no checksums, so a changed value may pass; nothing else may go wrong. */
  @Property(seed = "2", tries = 200)
  void corruptionGivesRowsOrOneMessage(@ForAll("variables") String which, @ForAll long seed)
      throws IOException {
    byte[] bytes = Files.readAllBytes(fixture(which.split(" ")[0]));
    Random random = new Random(seed);
    bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    try {
      assertThat(read(bytes, which.split(" ")[1])).isNotEmpty();
    } catch (BadInputException e) {
      assertThat(e).hasMessageContaining("damaged");
    }
  }

  @Test
  void checksumsAreVerified() throws IOException {
    double[] stored;
    try (NetcdfFile file =
        NetcdfFile.open(
            NetcdfFixtures.status(fixture("storage")).getPath(),
            Files.size(fixture("storage")),
            NetcdfFixtures.CONF)) {
      stored =
          Variables.choose(file, "summed")
              .read(new Box(new long[] {1, 0, 0}, new long[] {1, 3, 3}));
    }
    String chunk =
        Arrays.stream(stored)
            .mapToObj(v -> String.valueOf((char) ((int) v & 0xFF)))
            .collect(Collectors.joining());
    byte[] bytes = Files.readAllBytes(fixture("storage"));
    bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf(chunk)] ^= 1;
    assertThatThrownBy(() -> read(bytes, "summed")).hasMessageContaining("wrong checksum");
  }

  /** The number of records, of dimensions, of a name's bytes, and a dimension's length. */
  @ParameterizedTest
  @CsvSource({"4", "12", "16", "36"})
  void absurdClassicSizesAreRefused(int offset) throws IOException {
    byte[] bytes = Files.readAllBytes(fixture("classic"));
    ByteBuffer.wrap(bytes).putInt(offset, Integer.MAX_VALUE);
    assertThatThrownBy(() -> read(bytes, "v_f8"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("truncated or corrupt");
  }

  @Test
  void anAbsurdHdf5ShapeIsRefused() {
    assertThatThrownBy(() -> digest(fixture("absurd"), "v", 100))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("[2000000000, 2000000000]");
  }

  @ParameterizedTest
  @CsvSource({
    "'', empty",
    "<html>, web page",
    "BZh9, Unpack",
    "GRIB, Convert",
    "lon;lat, signature"
  })
  void otherFormatsAreNamed(String content, String hint) {
    assertThatThrownBy(() -> read(content.getBytes(StandardCharsets.UTF_8), "v"))
        .hasMessageContaining(hint);
  }

  private static String read(byte[] bytes, String variable) throws IOException {
    Path file = Files.createTempFile("damaged", ".nc");
    try {
      return digest(Files.write(file, bytes), variable, 100);
    } finally {
      Files.delete(file);
    }
  }
}
