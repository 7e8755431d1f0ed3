package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NearIdsTest {
  @Test
  void lookalikesAreWarnedOfAndAnUnknownNodeGetsItsNearMatch(@TempDir Path folder) {
    Path graph = Run.text(folder.resolve("edges.csv"), "source,target\nMill,b\nb,c\nc,Mill\nc,B\n");
    Path rows = Run.text(folder.resolve("rows.csv"), "node,value\nb,1\nMILL,2\n");
    String fit = "fit --graph %s --input %s --output %s";
    Run run = Run.of(fit, graph, rows, folder.resolve("model"));
    run.assertRefused("rows.csv", "'MILL' is not a node of the graph, but 'Mill' is");
    assertThat(run.err()).contains("only in letter case", "'B' and 'b'");

    Path triangles = Run.text(folder.resolve("triangles.csv"), "p,q,r\nmill,b,c\n");
    Run.of(fit + " --space flows --triangles %s", graph, rows, folder.resolve("model"), triangles)
        .assertRefused("triangles.csv", "'mill' is not a node of the graph, but 'Mill' is");
  }
}
