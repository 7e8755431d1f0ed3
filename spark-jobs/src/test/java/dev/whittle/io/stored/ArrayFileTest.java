package dev.whittle.io.stored;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.space.NamedArrays;
import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArrayFileTest {
  @Test
  void keepsArraysThatEndAnywhereInAPiece(@TempDir java.nio.file.Path folder) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    NamedArrays written = new NamedArrays();
    for (int length : new int[] {100_000, 0, 32_768, 1, 32_769, 32_767, 3}) {
      written.put("of " + length, random.doubles(length).toArray());
    }
    Path file = new Path(folder.resolve("arrays.parquet").toUri());
    Configuration hadoop = new Configuration();
    ArrayFile.write(written, file, hadoop);
    NamedArrays read = ArrayFile.read(file, hadoop);
    assertThat(read.names())
        .containsExactlyInAnyOrderElementsOf(written.names())
        .allMatch(name -> Arrays.equals(read.get(name), written.get(name)));
  }
}
