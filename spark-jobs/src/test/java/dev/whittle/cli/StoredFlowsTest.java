package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.io.stored.ArrayFile;
import dev.whittle.space.NamedArrays;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredFlowsTest {
  private static final String FIT =
      "fit --nu 1.5 --lengthscale 0.8 --variance 1 --noise 0.01 --graph %s --input %s --output %s ";

  @TempDir Path folder;

  private Path graph() {
    return Run.text(folder.resolve("pipes.csv"), "source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,a\n");
  }

  private Path rows() {
    return Run.text(
        folder.resolve("flow.csv"), "source,target,t,value\na,b,0,2\nc,b,1,-1\nd,c,2,1\n");
  }

  private double[] means(Path model) {
    Path out = folder.resolve("out.csv");
    Run.ok("predict --overwrite --model %s --input %s --output %s", model, rows(), out);
    return Run.column(out, "mean");
  }

  /** Another machine's eigensolver may give any signs, so only the stored ones can be right. */
  @ParameterizedTest
  @ValueSource(strings = {"flows", "hodge", "flows --time t --timescale 1 --time-rank 3"})
  void aModelUsesTheEigenflowsThatItStored(String space) throws IOException {
    Path model = folder.resolve("model");
    Run.ok(FIT + "--space " + space, graph(), rows(), model);
    double[] before = means(model);
    assertThat(before).containsExactly(new double[] {2, -1, 1}, within(0.3));

    Path file = model.resolve("flows.parquet");
    var stored = new org.apache.hadoop.fs.Path(file.toUri());
    NamedArrays arrays = ArrayFile.read(stored, new Configuration());
    arrays.put("eigenflows", Arrays.stream(arrays.get("eigenflows")).map(v -> -v).toArray());
    Files.delete(file);
    ArrayFile.write(arrays, stored, new Configuration());
    assertThat(means(model))
        .containsExactly(Arrays.stream(before).map(v -> -v).toArray(), within(1e-12));

    Path updated = folder.resolve("updated");
    Run.ok("update --model %s --input %s --output %s", model, rows(), updated);
    var kept = new org.apache.hadoop.fs.Path(updated.resolve("flows.parquet").toUri());
    assertThat(ArrayFile.read(kept, new Configuration()).get("eigenflows"))
        .isEqualTo(arrays.get("eigenflows"));
  }
}
