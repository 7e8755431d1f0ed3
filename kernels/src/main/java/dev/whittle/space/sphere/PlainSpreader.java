package dev.whittle.space.sphere;

/** The spreader for any JVM. */
final class PlainSpreader implements Spreader {
  private static final int WIDTH = Window.SPREADING.width();

  private final double[] down = new double[WIDTH];
  private final double[] across = new double[WIDTH];

  @Override
  public void spread(PatchRows.Batch batch, double[][] grids, int stride) {
    for (int i = 0; i < batch.count; i++) {
      int row = (int) batch.north[i];
      int column = (int) batch.east[i];
      Window.SPREADING.evaluate(FineGrid.position(batch.north[i], row), down);
      Window.SPREADING.evaluate(FineGrid.position(batch.east[i], column), across);
      for (int c = 0; c < grids.length; c++) {
        add(batch.strengths[c][i], grids[c], row * stride + column, stride);
      }
    }
  }

  private void add(double strength, double[] grid, int corner, int stride) {
    for (int r = 0; r < WIDTH; r++) {
      double tap = strength * down[r];
      for (int j = 0; j < WIDTH; j++) {
        grid[corner + r * stride + j] += tap * across[j];
      }
    }
  }
}
