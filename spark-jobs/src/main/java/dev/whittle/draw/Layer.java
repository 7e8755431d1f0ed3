package dev.whittle.draw;

import dev.whittle.table.Extent;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Places that carry values, and the way to draw them. */
public interface Layer {
  Extent extent();

  /** One column's value at each place, with NaN where there is none. */
  float[] values(int column);

  void paint(BufferedImage image, Projection projection, int column, ColorScale scale);

  /** What its map may show besides values, and so must explain. */
  Set<Backdrop.Blank> blanks();

  /** The words to put beside a scale bar, if its map is to have one. */
  default Optional<String> legend() {
    return Optional.empty();
  }

  /** Its lines and dots, from the bottom one up. A grid has none. */
  default List<Mark> marks() {
    return List.of();
  }
}
