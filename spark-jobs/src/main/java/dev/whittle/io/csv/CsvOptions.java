package dev.whittle.io.csv;

import dev.whittle.BadInputException;
import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about CSV files. Whatever is null is detected.
 *
 * @param delimiter an ASCII character; a space stands for any run of spaces and tabs
 * @param decimal a point or a comma
 * @param sheet the one to read of an Excel workbook
 */
public record CsvOptions(
    @Nullable Charset encoding,
    @Nullable Character delimiter,
    @Nullable Character decimal,
    @Nullable DateOrder dateOrder,
    @Nullable String sheet) {
  /** Detects everything. */
  public static final CsvOptions DETECT = new CsvOptions(null, null, null, null, null);

  public CsvOptions {
    if (delimiter != null && (delimiter > 126 || "\"\r\n".indexOf(delimiter) >= 0)) {
      throw badDelimiter(delimiter.toString());
    }
    if (decimal != null && decimal != '.' && decimal != ',') {
      throw badDecimal(decimal.toString());
    }
  }

  /** Reads a delimiter, which may be given by its name. */
  public static Character delimiter(String text) {
    return character(text, badDelimiter(text));
  }

  /** Reads a decimal mark, which may be given by its name. */
  public static Character decimal(String text) {
    return character(text, badDecimal(text));
  }

  /** The encoding of this name. */
  public static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
              "--encoding '%s' is not known. Try utf-8, utf-16le or windows-1252.", name)
          .because(e);
    }
  }

  private static Character character(String name, BadInputException refusal) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "point" -> '.';
      default -> {
        if (name.length() != 1) {
          throw refusal;
        }
        yield name.charAt(0);
      }
    };
  }

  private static BadInputException badDelimiter(String value) {
    return new BadInputException(
        "--delimiter '%s' is not usable. Give one ASCII character, 'tab' or 'space'.", value);
  }

  private static BadInputException badDecimal(String value) {
    return new BadInputException("--decimal '%s' is not usable. Give 'point' or 'comma'.", value);
  }
}
