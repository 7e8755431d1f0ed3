package dev.whittle.io.netcdf.format;

/**
 * An axis that variables share.
 *
 * @param path its name, after those of its groups: {@code swath/scan}
 */
public record Dimension(String path, long length) {
  /** The name without the groups. */
  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
