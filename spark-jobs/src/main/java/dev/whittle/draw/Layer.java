package dev.whittle.draw;

import dev.whittle.table.Extent;
import java.awt.image.BufferedImage;
import java.util.Optional;

/** Places that carry values, and the way to draw them. */
public interface Layer {
  /** The colour of the map where there is no value. */
  int BLANK = 0xe4e4e4;

  Extent extent();

  /** One column's value at each place, with NaN where there is none. */
  float[] values(int column);

  void paint(BufferedImage image, Projection projection, int column, ColorScale scale);

  /** The words to put beside a scale bar, if its map is to have one. */
  default Optional<String> legend() {
    return Optional.empty();
  }
}
