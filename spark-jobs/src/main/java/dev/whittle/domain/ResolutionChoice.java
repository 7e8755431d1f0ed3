package dev.whittle.domain;

import dev.whittle.catalog.Resolution;

/**
 * What {@code --resolution auto} chose.
 *
 * @param reason the end of "..., because"
 */
public record ResolutionChoice(Resolution resolution, String reason) {
  public static ResolutionChoice spectral(String reason) {
    return new ResolutionChoice(Resolution.SPECTRAL, reason);
  }

  public static ResolutionChoice full(String reason) {
    return new ResolutionChoice(Resolution.FULL, reason);
  }
}
