package dev.whittle.inference.site;

import dev.whittle.space.Points;
import java.io.Serializable;

/** Finds the sites that lie near a place. Thread-safe. */
public interface Nearness extends Serializable {
  /** No site can be reached from the place. */
  int NONE = -1;

  /** At most this many sites, the nearest first, from a site that is itself the first. */
  int[] around(int site, int count);

  /** The site that is nearest to each place, or {@link #NONE}. */
  int[] nearestTo(Points places);
}
