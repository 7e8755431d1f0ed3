package dev.whittle.inference.series.near;

import dev.whittle.inference.series.Distinct;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.inference.site.Patches;
import dev.whittle.inference.site.SiteKernel;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model's kernel and cells, as far as work within patches needs them. Thread-safe. */
public final class Neighbourhoods implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Series series;
  private final SeriesKernel kernel;
  private final List<SiteKernel> fields;
  private final Patches patches;
  private transient @Nullable Picker picker;

  /** Makes each part's field in a space. */
  public Neighbourhoods(Series series, SeriesKernel kernel, SiteSpace space) {
    this.series = series;
    this.kernel = kernel;
    this.fields = kernel.parts().stream().map(part -> space.kernel(part.shape())).toList();
    this.patches = Patches.of(space, series.sites());
  }

  public Series series() {
    return series;
  }

  public SeriesKernel kernel() {
    return kernel;
  }

  /** Each part's field. */
  public List<SiteKernel> fields() {
    return fields;
  }

  public Patches patches() {
    return patches;
  }

  /** Built where it is used, and once. */
  synchronized Picker picker() {
    if (picker == null) {
      picker = new Picker(series, kernel);
    }
    return picker;
  }

  /**
   * The kernel among some sites and further places.
   *
   * @param of where each of those places is in the kernel. One that is among the sites has the
   *     site's place.
   */
  record Joined(PatchKernel kernel, int[] of) {}

  Joined join(int[] sites, Points places) {
    Distinct all = Distinct.among(Points.join(List.of(series.sites().select(sites), places)));
    return new Joined(
        PatchKernel.of(
            kernel, sites, fields.stream().map(field -> field.among(all.points())).toList()),
        Arrays.copyOfRange(all.of(), sites.length, all.of().length));
  }
}
