package dev.whittle.inference.site;

import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sites in overlapping patches, each small enough for a dense covariance. A patch serves the
 * sites at its core, and every place whose nearest site is among those. Immutable.
 *
 * @param members each patch's sites: those around its centre, and a thin ring beyond
 * @param homes the patch that serves each site
 */
public record Patches(Nearness nearness, List<int[]> members, int[] homes) implements Serializable {
  /** Up to this many sites make one patch. */
  private static final int WHOLE = 600;

  private static final int CORE = 128;
  private static final int DENSE = 320;

  /** The ring takes one in this many of the next sites, up to the number after. */
  private static final int THINNING = 16;

  private static final int REACH = 1280;

  /** Patches around the first sites that have none yet, so the sites should be in random order. */
  public static Patches of(SiteSpace space, Points sites) {
    Nearness nearness = space.nearness(sites);
    int[] homes = new int[sites.count()];
    if (homes.length <= WHOLE) {
      return new Patches(
          nearness, List.<int[]>of(IntStream.range(0, homes.length).toArray()), homes);
    }
    Arrays.fill(homes, Nearness.NONE);
    List<int[]> members = new ArrayList<>();
    for (int centre = 0; centre < homes.length; centre++) {
      if (homes[centre] == Nearness.NONE) {
        int[] around = nearness.around(centre, REACH);
        Arrays.stream(around)
            .limit(CORE)
            .filter(site -> homes[site] == Nearness.NONE)
            .forEach(site -> homes[site] = members.size());
        members.add(
            IntStream.range(0, around.length)
                .filter(rank -> rank < DENSE || rank % THINNING == 0)
                .map(rank -> around[rank])
                .toArray());
      }
    }
    return new Patches(nearness, members, homes);
  }

  public int count() {
    return members.size();
  }

  /** The sites that a patch serves, by their places among its members. */
  public int[] core(int patch) {
    int[] sites = members.get(patch);
    return IntStream.range(0, sites.length).filter(k -> homes[sites[k]] == patch).toArray();
  }

  /** The patch that serves each place. Any will do for one that is linked to no site. */
  public int[] homesOf(Points places) {
    return Arrays.stream(nearness.nearestTo(places))
        .map(site -> site == Nearness.NONE ? 0 : homes[site])
        .toArray();
  }
}
