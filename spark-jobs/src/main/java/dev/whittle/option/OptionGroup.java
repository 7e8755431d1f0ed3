package dev.whittle.option;

import java.util.ArrayList;
import java.util.List;

/** The options of one topic, which the help lists under one heading. */
public record OptionGroup(String heading, List<Option<?>> options) {

  public static OptionGroup of(String heading, Option<?>... options) {
    return new OptionGroup(heading, List.of(options));
  }

  /** Every option that a class declares as a public constant, so that none can be forgotten. */
  public static OptionGroup declaredIn(Class<?> holder, String heading) {
    List<Option<?>> options = new ArrayList<>();
    for (java.lang.reflect.Field field : holder.getFields()) {
      try {
        if (field.get(null) instanceof Option<?> option) {
          options.add(option);
        }
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(holder + " must be public", e);
      }
    }
    return new OptionGroup(heading, List.copyOf(options));
  }

  public OptionGroup without(Option<?>... left) {
    return new OptionGroup(
        heading, options.stream().filter(option -> !List.of(left).contains(option)).toList());
  }

  /** The options of some groups, in order. */
  public static List<Option<?>> flatten(List<OptionGroup> groups) {
    return groups.stream().flatMap(group -> group.options.stream()).toList();
  }
}
