package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.ValueType;
import dev.whittle.io.netcdf.format.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Turns stored numbers into values, NaN where missing, as the netCDF4 Python library does. Fills
 * and limits apply before scaling, and only if the variable's type can hold them exactly. Unlike
 * that library, it allows for limits in unpacked units, and takes a byte's default fill for
 * missing.
 */
final class Unpacker {
  private final Variable variable;
  private final List<String> ignored = new ArrayList<>();
  private final List<String> unpacked = new ArrayList<>();

  /** What a negative number gains when signed storage stands for unsigned values; else 0. */
  private final double wrap;

  private final double[] missing;
  private final double least;
  private final double most;
  private final double scale;
  private final double offset;
  private final boolean singleProduct;
  private final boolean singleSum;

  Unpacker(String file, Variable variable) {
    this.variable = variable;
    ValueType type = variable.type();
    boolean unsigned =
        type.isSignedInteger() && variable.text("_Unsigned").equalsIgnoreCase("true");
    wrap = unsigned ? Math.scalb(1.0, 8 * type.bytes()) : 0;

    double[] fill = usable("_FillValue");
    if (fill.length == 0 && (type.bytes() > 1 || (variable.prefilled() && !unsigned))) {
      fill = new double[] {type.defaultFill() + wrap};
    }
    missing =
        DoubleStream.concat(Arrays.stream(fill), Arrays.stream(usable("missing_value"))).toArray();
    scale = factor(file, "scale_factor", 1);
    offset = factor(file, "add_offset", 0);
    double[] range = limits("valid_range");
    double[] ends =
        range.length == 2
            ? range
            : new double[] {
              first(limits("valid_min"), Double.NaN), first(limits("valid_max"), Double.NaN)
            };
    // Unpacking with a negative scale turns the limits round. A limit that is NaN excludes nothing.
    boolean turned = scale < 0 && !unpacked.isEmpty();
    least = ends[turned ? 1 : 0];
    most = ends[turned ? 0 : 1];
    // CF gives unpacked values the type of the factors, so floats must round as floats.
    singleProduct = (type.bytes() <= 2 || type == ValueType.FLOAT) && isSingle("scale_factor");
    singleSum = singleProduct && isSingle("add_offset");
  }

  /** The attributes that declare missing values in numbers that the variable cannot hold. */
  List<String> ignored() {
    return ignored;
  }

  /** The attributes whose limits are taken to be in unpacked units. */
  List<String> unpacked() {
    return unpacked;
  }

  double[] read(Box box) {
    double[] values = variable.read(box);
    for (int i = 0; i < values.length; i++) {
      double stored = values[i] < 0 ? values[i] + wrap : values[i];
      boolean absent = stored < least || stored > most;
      for (double marker : missing) {
        absent |= stored == marker;
      }
      double product = singleProduct ? (float) (stored * scale) : stored * scale;
      double sum = singleSum ? (float) (product + offset) : product + offset;
      values[i] = absent ? Double.NaN : sum;
    }
    return values;
  }

  /**
   * Limits in stored units. CF asks for the packed type, and a producer who gives floats for packed
   * integers usually means the values themselves.
   */
  private double[] limits(String name) {
    double[] numbers = variable.numbers(name);
    boolean floating =
        variable.attribute(name).filter(limit -> isFloating(limit.type())).isPresent();
    boolean packed = (scale != 1 || offset != 0) && !isFloating(variable.type());
    // Floats that are far beyond anything that unpacking can give are in stored units after all.
    double reach =
        Math.abs(offset) + Math.abs(scale) * Math.scalb(1.0, 8 * variable.type().bytes());
    if (!floating
        || !packed
        || Arrays.stream(numbers)
            .anyMatch(limit -> Math.abs(limit) > reach && variable.type().holds(limit))) {
      return usable(name);
    }
    unpacked.add(name + " = " + Arrays.toString(numbers));
    return Arrays.stream(numbers).map(limit -> Math.rint((limit - offset) / scale)).toArray();
  }

  private static boolean isFloating(ValueType type) {
    return type == ValueType.FLOAT || type == ValueType.DOUBLE;
  }

  private double[] usable(String name) {
    double[] numbers = variable.numbers(name);
    String text = variable.text(name);
    if (text.isEmpty() && Arrays.stream(numbers).allMatch(variable.type()::holds)) {
      return Arrays.stream(numbers).map(number -> number < 0 ? number + wrap : number).toArray();
    }
    if (!text.isEmpty() || !Double.isNaN(numbers[0])) {
      ignored.add(name + " = " + (text.isEmpty() ? Arrays.toString(numbers) : '"' + text + '"'));
    }
    return new double[0];
  }

  private double factor(String file, String name, double otherwise) {
    String text = variable.text(name);
    try {
      return text.isEmpty() ? first(variable.numbers(name), otherwise) : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new BadInputException(
              "%s: the %s of variable %s is \"%s\", not a number. Correct it with ncatted.",
              file, name, variable.path(), text)
          .because(e);
    }
  }

  private boolean isSingle(String name) {
    return variable.attribute(name).map(a -> a.type() == ValueType.FLOAT).orElse(true);
  }

  private static double first(double[] numbers, double otherwise) {
    return numbers.length > 0 ? numbers[0] : otherwise;
  }
}
