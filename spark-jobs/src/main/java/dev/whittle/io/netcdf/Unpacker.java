package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.ValueType;
import dev.whittle.io.netcdf.format.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Turns stored numbers into values, NaN where missing, as the netCDF4 Python library does. Fills
 * and limits apply before scaling, and only if the variable's type can hold them exactly.
 */
final class Unpacker {
  private final Variable variable;
  private final List<String> ignored = new ArrayList<>();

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
    if (fill.length == 0 && (type.bytes() > 1 || variable.prefilled())) {
      fill = new double[] {type.defaultFill()};
    }
    missing =
        java.util.stream.DoubleStream.concat(
                Arrays.stream(fill), Arrays.stream(usable("missing_value")))
            .toArray();
    double[] range = usable("valid_range");
    least = range.length == 2 ? range[0] : first(usable("valid_min"), Double.NEGATIVE_INFINITY);
    most = range.length == 2 ? range[1] : first(usable("valid_max"), Double.POSITIVE_INFINITY);

    scale = factor(file, "scale_factor", 1);
    offset = factor(file, "add_offset", 0);
    // CF gives unpacked values the type of the factors, so floats must round as floats.
    singleProduct = (type.bytes() <= 2 || type == ValueType.FLOAT) && isSingle("scale_factor");
    singleSum = singleProduct && isSingle("add_offset");
  }

  /** The attributes that declare missing values in numbers that the variable cannot hold. */
  List<String> ignored() {
    return ignored;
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
