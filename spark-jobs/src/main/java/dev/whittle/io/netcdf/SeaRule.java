package dev.whittle.io.netcdf;

import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.NetcdfFile;
import dev.whittle.io.netcdf.format.Tiling;
import dev.whittle.io.netcdf.format.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which values of a variable mean sea. Missing values arrive as NaN. */
record SeaRule(DoublePredicate isSea, String description) {
  private static final Pattern MASK =
      Pattern.compile("(?i).*(mask|land.?sea|(land|sea)_area_fraction).*|lsm|land|sftlf|sftof");
  private static final Pattern NOT_SEA =
      Pattern.compile(
          "(?i)(?!(.*_)?no[nt]?_)(.*[^a-z])?(land|inland|island|lakes?|rivers?|pond|glacier|ice_shelf)([^a-z].*)?");
  private static final Pattern MARKS_SEA =
      Pattern.compile("(?i)(?!.*land).*(sea|ocean|water|wet|tmask|mask_rho).*");
  private static final Pattern HEIGHT =
      Pattern.compile(
          "(?i)elevation|topo|topography|(surface_)?altitude|height_above_mean_sea_level");

  /**
   * A look at evenly spread cells: how much area is zero, other than zero, and missing.
   *
   * @param codes whether all values are whole numbers from 0 to 9
   * @param global whether the cells reach round the globe and far into both hemispheres
   */
  record Census(double zero, double other, double missing, boolean codes, boolean global) {
    private static final int ROWS = 256;
    private static final int SECTORS = 12;

    static Census of(VariableTable cells, Box layer) {
      Tiling rows = Tiling.of(layer, Math.max(256, Math.min(1 << 15, layer.cells() / ROWS)));
      double half = half(cells.value().variable());
      double[] area = new double[3];
      boolean codes = true;
      // Bit 3 s + b: a cell lies in sector s of longitude, and south (0), between (1) or north (2).
      long seen = 0;
      for (long r = 0; r < rows.size(); r += (rows.size() / ROWS) | 1) {
        double[] values = cells.value().numbers(rows.tile(r));
        double[] lons = cells.lon().numbers(rows.tile(r));
        double[] lats = cells.lat().numbers(rows.tile(r));
        for (int i = 0; i < values.length; i++) {
          double value = values[i];
          if (Double.isFinite(lons[i] + lats[i])) {
            area[Double.isNaN(value) ? 2 : Math.abs(value) < half ? 0 : 1] +=
                Math.cos(Math.toRadians(lats[i]));
            codes &= Double.isNaN(value) || (value == Math.rint(value) && value >= 0 && value <= 9);
            int sector = Math.floorMod((int) Math.floor(lons[i] * SECTORS / 360), SECTORS);
            seen |= 1L << (3 * sector + (lats[i] < -40 ? 0 : lats[i] > 40 ? 2 : 1));
          }
        }
      }
      return new Census(area[0], area[1], area[2], codes, Long.bitCount(seen) == 3 * SECTORS);
    }
  }

  /** The file's land mask, if one of its data variables looks like one. */
  static Optional<Variable> maskIn(NetcdfFile file) {
    List<Variable> masks = Variables.data(file).stream().filter(SeaRule::isMask).toList();
    List<Variable> plain =
        masks.stream()
            .filter(
                v ->
                    v.name().matches("(?i)mask|tmask|mask_rho")
                        || labels(v).matches("(?is).*land.*"))
            .toList();
    return masks.size() == 1 && !labels(masks.get(0)).matches("(?is).*(cloud|ice|rain).*")
        ? Optional.of(masks.get(0))
        : plain.stream().findFirst();
  }

  static SeaRule of(VariableTable cells, Box layer) {
    Variable variable = cells.value().variable();
    String where = "sea is where " + variable.path();
    Optional<SeaRule> flags = byFlags(variable, where);
    if (flags.isPresent()) {
      return flags.get();
    } else if (HEIGHT.matcher(variable.name()).matches()
        || HEIGHT.matcher(variable.text("standard_name")).matches()) {
      return new SeaRule(value -> value < 0, where + " is below 0");
    }
    Census census = Census.of(cells, layer);
    SeaRule present = new SeaRule(value -> !Double.isNaN(value), where + " is not missing");
    if (!isMask(variable) && !(census.codes() && census.zero() > 0 && census.missing() == 0)) {
      return present;
    }
    double half = half(variable);
    SeaRule zero =
        new SeaRule(
            value -> Math.abs(value) < half,
            where + (census.codes() ? " is 0" : " is below " + half));
    SeaRule other =
        new SeaRule(
            value -> Math.abs(value) >= half,
            where + (census.codes() ? " is not 0" : " is at least " + half));
    String standardName = variable.text("standard_name");
    if (standardName.matches("(land|sea)_(binary_mask|area_fraction)") && census.missing() == 0) {
      return standardName.startsWith("land") ? zero : other;
    } else if (!census.global()) {
      return MARKS_SEA.matcher(labels(variable)).matches()
          ? other
          : census.zero() > 0 ? zero : present;
    }
    // Masks disagree on whether 0 is land, but the sea covers most of the globe.
    if (census.missing() > Math.max(census.zero(), census.other())) {
      return new SeaRule(Double::isNaN, where + " is missing");
    }
    return census.zero() >= census.other() ? zero : other;
  }

  private static Optional<SeaRule> byFlags(Variable variable, String where) {
    List<String> meanings = variable.words("flag_meanings");
    double[] masks = variable.numbers("flag_masks");
    double[] values = variable.numbers("flag_values");
    int[] dry =
        IntStream.range(0, Math.min(meanings.size(), Math.max(masks.length, values.length)))
            .filter(i -> NOT_SEA.matcher(meanings.get(i)).matches())
            .toArray();
    if (dry.length == 0) {
      return Optional.empty();
    }
    DoublePredicate isSea =
        value -> {
          for (int i : dry) {
            long bits = i < masks.length ? (long) value & (long) masks[i] : (long) value;
            if (i < values.length ? bits == (long) values[i] : bits != 0) {
              return false;
            }
          }
          return !Double.isNaN(value);
        };
    String names = Arrays.stream(dry).mapToObj(meanings::get).collect(Collectors.joining(" or "));
    return Optional.of(new SeaRule(isSea, where + " is not flagged " + names));
  }

  private static boolean isMask(Variable variable) {
    return Stream.of(variable.name(), variable.text("standard_name"))
            .anyMatch(label -> MASK.matcher(label).matches())
        || variable.text("long_name").matches("(?i).*\\bmask");
  }

  private static String labels(Variable variable) {
    return String.join(
        " ", variable.name(), variable.text("standard_name"), variable.text("long_name"));
  }

  private static double half(Variable variable) {
    return variable.text("units").matches("%|percent") ? 50 : 0.5;
  }
}
