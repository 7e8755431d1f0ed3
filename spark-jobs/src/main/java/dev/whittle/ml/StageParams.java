package dev.whittle.ml;

import dev.whittle.option.Option;
import dev.whittle.option.Options;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import scala.runtime.AbstractFunction1;

/** Makes MLlib parameters of declared options, and options of a stage's parameters. */
final class StageParams {
  private StageParams() {}

  /**
   * An option as a parameter of one stage, in the class that MLlib has for its form. MLlib tells
   * parameters apart by their stage and name alone, so each call can make a new one.
   */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <P extends Param<?>> P of(Params stage, Option<?> option) {
    String name = option.param();
    String doc = option.description();
    Param<?> param =
        switch (option.type().form()) {
          case FLAG -> new BooleanParam(stage, name, doc);
          case INTEGER -> new IntParam(stage, name, doc, new Check<>(option));
          case LONG -> new LongParam(stage, name, doc, new Check<>(option));
          case NUMBER -> new DoubleParam(stage, name, doc, new Check<>(option));
          case TEXT -> new Param<String>(stage, name, doc, new Check<>(option));
          case NUMBERS -> new DoubleArrayParam(stage, name, doc, new Check<>(option));
          case TEXTS -> new StringArrayParam(stage, name, doc, new Check<>(option));
        };
    return (P) param;
  }

  /** A stage's parameters, by name as MLlib lists them. */
  static Param<?>[] all(Params stage, List<Option<?>> options) {
    return options.stream()
        .sorted(Comparator.comparing(Option::param))
        .map(option -> StageParams.<Param<?>>of(stage, option))
        .toArray(Param<?>[]::new);
  }

  /** Gives each parameter its option's default. */
  static void registerDefaults(Params stage, List<Option<?>> options) {
    for (Option<?> option : options) {
      fallback(option)
          .ifPresent(
              value -> stage.setDefault(StageParams.<Param<Object>>of(stage, option), value));
    }
  }

  /**
   * The options that a stage's parameters give. A default counts as given only if it came with a
   * stage that was saved under another.
   */
  static Options options(Params stage, List<Option<?>> declared) {
    Options options = Options.NONE;
    for (Option<?> option : declared) {
      Param<Object> param = of(stage, option);
      if (stage.isSet(param)
          || fallback(option)
              .filter(usual -> !Objects.deepEquals(usual, stage.getOrDefault(param)))
              .isPresent()) {
        options = options.read(option, option.param(), texts(stage.getOrDefault(param)));
      }
    }
    return options;
  }

  private static <T> Optional<Object> fallback(Option<T> option) {
    return option
        .fallback()
        .map(
            value ->
                switch (option.type().form()) {
                  case NUMBERS ->
                      ((List<?>) option.type().writer().write(value))
                          .stream().mapToDouble(Double.class::cast).toArray();
                  case TEXTS ->
                      ((List<?>) option.type().writer().write(value))
                          .stream().map(String::valueOf).toArray(String[]::new);
                  default -> option.type().writer().write(value);
                });
  }

  private static List<String> texts(Object value) {
    if (value instanceof double[] numbers) {
      return Arrays.stream(numbers).mapToObj(Double::toString).toList();
    }
    return value instanceof String[] words ? List.of(words) : List.of(value.toString());
  }

  /** Refuses a value as it is set, with the message that a command would give. */
  private static final class Check<T> extends AbstractFunction1<T, Object> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Option<?> option;

    Check(Option<?> option) {
      this.option = option;
    }

    @Override
    public Object apply(T value) {
      option.read(option.param(), texts(value));
      return true;
    }
  }
}
