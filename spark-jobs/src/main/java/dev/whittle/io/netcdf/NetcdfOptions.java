package dev.whittle.io.netcdf;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to read from NetCDF files.
 *
 * @param variable its name, or null for the only or the obvious data variable
 * @param select for some dimensions, the one index to read, from 0
 * @param timeModelled whether several times are welcome, and need no warning
 */
public record NetcdfOptions(
    @Nullable String variable, Map<String, Integer> select, boolean timeModelled)
    implements Serializable {
  public NetcdfOptions {
    select = Map.copyOf(select);
  }

  /** All cells of a variable. */
  public static NetcdfOptions of(@Nullable String variable) {
    return new NetcdfOptions(variable, Map.of(), false);
  }
}
