package dev.whittle.output;

import dev.whittle.draw.ColorScale;
import dev.whittle.draw.MapImage;
import dev.whittle.model.FittedModel;
import dev.whittle.model.ResultColumn;
import java.util.Optional;

/** What a model's results are called on maps and in files. */
public final class Captions {
  private Captions() {}

  /** The unit of the values, if it is known. */
  public static Optional<String> units(FittedModel model) {
    return model
        .provenance()
        .units()
        .filter(any -> !model.design().response().family().isClassifier());
  }

  static Optional<String> units(ResultColumn column, FittedModel model) {
    return units(model).map(unit -> column.quantity().isSlope() ? unit + " km-1" : unit);
  }

  /** Some words, after the name of the values. */
  static String title(String words, FittedModel model) {
    return model.design().subject() + ": " + words;
  }

  /** The usual title and colours for a result, which is this column of a layer. */
  public static MapImage.Panel panel(int index, ResultColumn column, FittedModel model) {
    ColorScale.Palette palette =
        switch (column.quantity()) {
          case SD -> ColorScale.Palette.MAGMA;
          case RESIDUAL -> ColorScale.Palette.DIVERGING;
          default -> ColorScale.Palette.VIRIDIS;
        };
    String unit = units(column, model).map(text -> " (" + text + ")").orElse("");
    return new MapImage.Panel(index, title(column.meaning(), model) + unit, palette);
  }
}
