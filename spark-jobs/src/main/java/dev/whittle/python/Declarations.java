package dev.whittle.python;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.io.JsonFile;
import dev.whittle.ml.FourierFeatures;
import dev.whittle.ml.GaussianProcess;
import dev.whittle.ml.GaussianProcessModel;
import dev.whittle.ml.Stages;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.apache.spark.ml.param.Params;

/**
 * Prints the options of each stage as JSON. The wheel's build stores that, and Python makes its
 * parameters from it.
 */
public final class Declarations {
  private Declarations() {}

  public static void main(String[] arguments) {
    new PrintWriter(System.out, true, StandardCharsets.UTF_8).println(JsonFile.format(json()));
  }

  static ObjectNode json() {
    ObjectNode stages = JsonFile.object();
    for (Params stage :
        List.<Params>of(
            new GaussianProcess(), new GaussianProcessModel("model"), new FourierFeatures())) {
      String name = stage.getClass().getSimpleName();
      ArrayNode params = stages.putArray(name);
      for (Option<?> option : Objects.requireNonNull(Stages.declarations().get(name))) {
        ObjectNode param =
            params
                .addObject()
                .put("name", option.param())
                .put("form", OptionType.key(option.type().form()))
                .put("doc", option.description());
        scala.Option<Object> usual = stage.getDefault(stage.getParam(option.param()));
        if (usual.isDefined()) {
          param.set("default", JsonFile.tree(usual.get()));
        }
      }
    }
    return stages;
  }
}
