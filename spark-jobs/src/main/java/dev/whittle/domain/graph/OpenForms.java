package dev.whittle.domain.graph;

import dev.whittle.catalog.SpaceOptions;
import dev.whittle.catalog.SpaceOptions.Laplacian;
import dev.whittle.graph.road.Turns;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.option.OptionType;
import dev.whittle.solver.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The forms of a graph among which a fit may choose. Under D − W a node's prior variance falls with
 * its degree, and under the normalised Laplacian it hardly does.
 *
 * @param weights the values of {@code --opposite}, rising
 */
record OpenForms(List<Laplacian> laplacians, List<Double> weights) {
  /** Whatever the user has not settled, by an option or by a stored spectrum, and that matters. */
  static OpenForms of(
      GraphForm form,
      SparseMatrix operator,
      @Nullable Turns turns,
      boolean stored,
      Settings settings) {
    boolean laplacianSettled =
        stored
            || settings.options().has(SpaceOptions.LAPLACIAN)
            || !settings.learning().given().isEmpty()
            || (form.laplacian() == Laplacian.UNNORMALIZED && hasOneDegree(operator));
    boolean weightSettled =
        stored
            || settings.options().has(SpaceOptions.OPPOSITE)
            || turns == null
            || turns.twoWayRoads() == 0;
    return new OpenForms(
        laplacianSettled ? List.of(form.laplacian()) : List.of(Laplacian.values()),
        weightSettled ? List.of(form.opposite()) : CouplingSearch.WEIGHTS);
  }

  private static boolean hasOneDegree(SparseMatrix operator) {
    return IntStream.range(0, operator.size())
        .allMatch(node -> operator.get(node, node) == operator.get(0, 0));
  }

  /** A form with the next weight to either side, and if asked with each Laplacian, by its flag. */
  Map<GraphForm, String> beside(GraphForm form, boolean withLaplacians) {
    Map<GraphForm, String> forms = new LinkedHashMap<>();
    for (Laplacian kind : withLaplacians ? laplacians : List.<Laplacian>of()) {
      forms.put(
          new GraphForm(form.kind(), kind, form.opposite()), "--laplacian " + OptionType.key(kind));
    }
    for (double weight : weights) {
      if (Math.abs(weights.indexOf(weight) - weights.indexOf(form.opposite())) == 1) {
        forms.put(new GraphForm(form.kind(), form.laplacian(), weight), "--opposite " + weight);
      }
    }
    return forms;
  }
}
