package dev.whittle.catalog;

import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Scope;
import java.util.List;

/** How the values follow from the field. */
public final class LikelihoodOptions {

  public static final Option<Family> LIKELIHOOD =
      Option.of("likelihood", "KIND", OptionType.choice(Family.class))
          .orElse("gaussian")
          .storedAt("/likelihood")
          .help("The kind of value or of error.");

  public static final Option<Transform> TRANSFORM =
      Option.of("transform", "KIND", OptionType.choice(Transform.class))
          .orElse("none")
          .param("valueTransform")
          .storedAt("/transform")
          .help("The scale of the model; log keeps results positive.");

  public static final Option<Double> DF =
      Option.of("df", "DF", OptionType.NUMBER)
          .otherwise("learnt")
          .help("The degrees of freedom of Student-t errors, above 2.");

  public static final Option<Double> NOISE_RATIO =
      Option.of("noise-ratio", "RATIO", OptionType.POSITIVE)
          .otherwise("learnt")
          .help("A derivative's error variance over a value's.");

  public static final Option<List<String>> CLASSES =
      Option.list("classes", "NAME", OptionType.TEXT)
          .otherwise("those that the rows have")
          .usedBy(Scope.CLASSES)
          .help("A classifier's classes. A row of another class is invalid.");

  private LikelihoodOptions() {}
}
