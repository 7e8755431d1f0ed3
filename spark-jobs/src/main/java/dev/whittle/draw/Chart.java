package dev.whittle.draw;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** A plot as inline SVG, which the page's style sheet colours. */
public record Chart(Axis x, Axis y, List<Series> series) {
  private static final int WIDTH = 520;
  private static final int HEIGHT = 340;
  private static final int LEFT = 66;
  private static final int RIGHT = WIDTH - 18;
  private static final int TOP = 34;
  private static final int BOTTOM = HEIGHT - 50;

  /** A logarithmic axis shows no more than this, down from its largest value. */
  private static final int DECADES = 12;

  /** What one axis shows. */
  public record Axis(String label, boolean logarithmic, boolean fromZero) {
    /** An axis that is logarithmic, or else shows zero. */
    public Axis(String label, boolean logarithmic) {
      this(label, logarithmic, true);
    }

    /** A linear axis that spans only its values. */
    public static Axis tight(String label) {
      return new Axis(label, false, false);
    }

    private double scaled(double value) {
      return logarithmic ? Math.log10(value) : value;
    }
  }

  /** How a series is drawn. Its name is its CSS class. */
  public enum Style {
    LINE,
    REFERENCE,
    BARS,
    /** The outline of an area. */
    BAND,
    DOTS
  }

  /** One curve, or one set of bars. */
  public record Series(String name, Style style, double[] x, double[] y) {}

  /** An axis laid over pixels. Its ends are logarithms if it is logarithmic. */
  private record Scale(Axis axis, double low, double high, int from, int to) {
    static Scale of(Axis axis, DoubleStream values, int from, int to) {
      DoubleSummaryStatistics range =
          values.map(axis::scaled).filter(Double::isFinite).summaryStatistics();
      double high = range.getCount() == 0 ? 1 : range.getMax();
      double low =
          axis.logarithmic()
              ? Math.max(Math.min(range.getMin(), high - 1), high - DECADES)
              : axis.fromZero() ? Math.min(0, range.getMin()) : Math.min(high, range.getMin());
      return new Scale(axis, low, high > low ? high : low + 1, from, to);
    }

    double pixel(double scaled) {
      return from + (to - from) * (scaled - low) / (high - low);
    }

    boolean shows(double value) {
      return axis.scaled(value) >= low;
    }

    double place(double value) {
      return pixel(axis.scaled(value));
    }

    List<BigDecimal> ticks() {
      return Ticks.within(low, high, 6).stream()
          .filter(tick -> !axis.logarithmic() || tick.scale() <= 0)
          .toList();
    }

    String label(BigDecimal tick) {
      if (!axis.logarithmic()) {
        return Ticks.label(tick).replace('-', '−');
      }
      int power = tick.intValue();
      return Math.abs(power) <= 3
          ? BigDecimal.ONE.scaleByPowerOfTen(power).toPlainString()
          : "10<tspan dy='-5' font-size='9'>"
              + Integer.toString(power).replace('-', '−')
              + "</tspan>";
    }
  }

  public String svg(String title) {
    Scale across =
        Scale.of(x, series.stream().flatMapToDouble(s -> Arrays.stream(s.x())), LEFT, RIGHT);
    Scale up = Scale.of(y, series.stream().flatMapToDouble(s -> Arrays.stream(s.y())), BOTTOM, TOP);
    Html svg =
        new Html()
            .add("<svg viewBox='0 0 %d %d' role='img' aria-label='%s'>", WIDTH, HEIGHT, title);
    for (BigDecimal tick : across.ticks()) {
      double at = across.pixel(tick.doubleValue());
      svg.add("<path class='grid' d='M%.1f %dV%d'/>", at, TOP, BOTTOM)
          .add("<text x='%.1f' y='%d' text-anchor='middle'>", at, BOTTOM + 19)
          .markup(across.label(tick) + "</text>");
    }
    for (BigDecimal tick : up.ticks()) {
      double at = up.pixel(tick.doubleValue());
      svg.add("<path class='grid' d='M%d %.1fH%d'/>", LEFT, at, RIGHT)
          .add("<text x='%d' y='%.1f' text-anchor='end'>", LEFT - 8, at + 4)
          .markup(up.label(tick) + "</text>");
    }
    svg.add("<path class='axis' d='M%d %dV%dH%d'/>", LEFT, TOP, BOTTOM, RIGHT)
        .add(
            "<text x='%d' y='%d' text-anchor='middle'>%s</text>",
            (LEFT + RIGHT) / 2, HEIGHT - 8, x.label())
        .add(
            "<text transform='translate(14 %d) rotate(-90)' text-anchor='middle'>%s</text>",
            (TOP + BOTTOM) / 2, y.label());
    int legend = LEFT;
    for (Series one : series) {
      String style = one.style().name().toLowerCase(Locale.ROOT);
      svg.add("<path class='%s' d='%s'/>", style, path(one, across, up))
          .add(
              "<path class='%s' d='M%d %s'/><text x='%d' y='16'>%s</text>",
              style,
              legend,
              one.style() == Style.BAND
                  ? "7h22v10h-22z"
                  : one.style() == Style.DOTS ? "12h0m11 0h0m11 0h0" : "12h22",
              legend + 28,
              one.name());
      legend += 50 + 7 * one.name().length();
    }
    return svg.markup("</svg>").toString();
  }

  private static String path(Series series, Scale across, Scale up) {
    Html path = new Html();
    boolean joined = false;
    for (int i = 0; i < series.x().length; i++) {
      boolean shown = across.shows(series.x()[i]) && up.shows(series.y()[i]);
      if (shown && series.style() == Style.BARS) {
        path.add("M%.1f %dV%.1f", across.place(series.x()[i]), BOTTOM, up.place(series.y()[i]));
      } else if (shown && series.style() == Style.DOTS) {
        path.add("M%.1f %.1fh0", across.place(series.x()[i]), up.place(series.y()[i]));
      } else if (shown) {
        path.add(
            "%s%.1f %.1f",
            joined ? "L" : "M", across.place(series.x()[i]), up.place(series.y()[i]));
      }
      joined = shown;
    }
    return path.toString();
  }
}
