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
 * @param units those to convert the variable to, or null to keep its own
 */
public record NetcdfOptions(
    @Nullable String variable,
    Map<String, Integer> select,
    boolean timeModelled,
    @Nullable String units)
    implements Serializable {
  public NetcdfOptions {
    select = Map.copyOf(select);
  }

  public NetcdfOptions(
      @Nullable String variable, Map<String, Integer> select, boolean timeModelled) {
    this(variable, select, timeModelled, null);
  }

  /** All cells of a variable. */
  public static NetcdfOptions of(@Nullable String variable) {
    return new NetcdfOptions(variable, Map.of(), false);
  }
}
