package dev.whittle.catalog;

import dev.whittle.BadInputException;
import dev.whittle.option.OptionType;

/** A {@code NAME=VALUE} pair. */
public record Assignment(String name, String value) {
  public static final OptionType<Assignment> TYPE =
      OptionType.parsed(OptionType.Form.TEXT, Assignment::parse);

  static Assignment parse(String option, String text) {
    int equals = text.indexOf('=');
    if (equals < 1) {
      throw new BadInputException("%s must be NAME=VALUE, not '%s'.", option, text);
    }
    return new Assignment(text.substring(0, equals), text.substring(equals + 1));
  }
}
