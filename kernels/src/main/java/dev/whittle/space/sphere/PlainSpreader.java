package dev.whittle.space.sphere;

/** The spreader for any JVM. */
final class PlainSpreader implements Spreader {
  private static final int WIDTH = Window.SPREADING.width();

  private final double[] down = new double[WIDTH];
  private final double[] across = new double[WIDTH];

  @Override
  public void spread(double[] records, int count, double[] grid, int stride) {
    for (int at = 0; at < RECORD * count; at += RECORD) {
      int row = (int) records[at];
      int column = (int) records[at + 1];
      Window.SPREADING.evaluate(FineGrid.position(records[at], row), down);
      Window.SPREADING.evaluate(FineGrid.position(records[at + 1], column), across);
      for (int r = 0; r < WIDTH; r++) {
        int start = (row + r) * stride + 2 * column;
        double first = down[r] * records[at + 2];
        double second = down[r] * records[at + 3];
        for (int c = 0; c < WIDTH; c++) {
          grid[start + 2 * c] += first * across[c];
          grid[start + 2 * c + 1] += second * across[c];
        }
      }
    }
  }
}
