package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.Dimension;
import dev.whittle.io.netcdf.format.NetcdfFile;
import dev.whittle.io.netcdf.format.ValueType;
import dev.whittle.io.netcdf.format.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the cells of one variable index other variables. Its own dimensions do so directly. Ragged
 * arrays and gathered grids reach further ones, as an observation leads to its station.
 */
final class Links {
  /**
   * The way to one dimension.
   *
   * @param axis the position of the variable's dimension that it starts from
   * @param step maps indices along that axis to the dimension's own, -1 where there is none
   */
  record Link(int axis, UnaryOperator<long[]> step) {
    /** To a dimension of length one, whose only index serves every cell. */
    static final Link CONSTANT = new Link(-1, indices -> indices);

    static Link direct(int axis) {
      return new Link(axis, indices -> indices);
    }

    Link then(UnaryOperator<long[]> next) {
      return new Link(axis, indices -> next.apply(step.apply(indices)));
    }
  }

  private final NetcdfFile file;
  private final Variable variable;
  private final Map<Dimension, Link> links = new HashMap<>();

  Links(NetcdfFile file, Variable variable) {
    this.file = file;
    this.variable = variable;
    List<Dimension> own = variable.dimensions();
    for (int axis = 0; axis < own.size(); axis++) {
      // A dimension that occurs twice leaves it open which of the two another variable follows.
      if (Collections.frequency(own, own.get(axis)) == 1) {
        links.put(own.get(axis), Link.direct(axis));
      }
    }
    List<Variable> joints = file.variables().stream().filter(Links::isJoint).toList();
    for (int known = -1; known < links.size(); ) {
      known = links.size();
      joints.forEach(this::follow);
    }
    if (!own.isEmpty() && own.get(0).name().equalsIgnoreCase("time")) {
      file.variables().stream()
          .filter(this::isTrack)
          .forEach(track -> links.putIfAbsent(track.dimensions().get(0), Link.direct(0)));
    }
  }

  /** OceanSITES gives the positions of a track dimensions of their own, as long as that of time. */
  private boolean isTrack(Variable other) {
    return other.isCoordinate()
        && other.whole().cells() == variable.dimensions().get(0).length()
        && Coordinate.LON.evidence(other) + Coordinate.LAT.evidence(other) > 0
        && file.variables().stream()
            .noneMatch(
                v -> v.dimensions().size() > 1 && v.dimensions().containsAll(other.dimensions()));
  }

  /** Whether a variable joins two dimensions, and holds no data. */
  static boolean isJoint(Variable variable) {
    return variable.dimensions().size() == 1
        && variable.type().isNumeric()
        && Stream.of("sample_dimension", "instance_dimension", "compress")
            .anyMatch(name -> !variable.text(name).isEmpty());
  }

  /**
   * A link for each dimension of another variable, if it has a value for every cell. The last
   * dimension of characters may have none, and is then the length of a text.
   */
  Optional<List<Link>> to(Variable other) {
    List<Dimension> dimensions = other.dimensions();
    if (dimensions.equals(variable.dimensions())) {
      return Optional.of(IntStream.range(0, dimensions.size()).mapToObj(Link::direct).toList());
    }
    int rank = dimensions.size();
    if (other.type() == ValueType.CHAR
        && rank > 0
        && !links.containsKey(dimensions.get(rank - 1))) {
      dimensions = dimensions.subList(0, rank - 1);
    }
    List<Link> found = new ArrayList<>();
    for (Dimension dimension : dimensions) {
      Link link = links.getOrDefault(dimension, Link.CONSTANT);
      if (link.equals(Link.CONSTANT) && dimension.length() != 1) {
        return Optional.empty();
      }
      found.add(link);
    }
    boolean hasValues = other.whole().cells() > 0 || variable.whole().cells() == 0;
    // A constant of an unrelated group describes that group.
    boolean inScope =
        !found.stream().allMatch(Link.CONSTANT::equals)
            || variable.group().startsWith(other.group());
    return hasValues && inScope ? Optional.of(found) : Optional.empty();
  }

  private void follow(Variable joint) {
    Dimension own = joint.dimensions().get(0);
    Link samples = dimension(joint, joint.text("sample_dimension")).map(links::get).orElse(null);
    if (samples != null) {
      links.putIfAbsent(own, samples.then(new Runs(joint)));
    }
    Link from = links.get(own);
    List<Dimension> targets =
        Stream.concat(joint.words("instance_dimension").stream(), joint.words("compress").stream())
            .flatMap(name -> dimension(joint, name).stream())
            .toList();
    Box grid = Box.whole(targets.stream().mapToLong(Dimension::length).toArray());
    for (int d = 0; from != null && d < targets.size(); d++) {
      int target = d;
      links.putIfAbsent(targets.get(d), from.then(indices -> lookUp(joint, indices, grid, target)));
    }
  }

  /** The dimension of that name in the nearest enclosing group. */
  private Optional<Dimension> dimension(Variable from, String name) {
    return file.variables().stream()
        .flatMap(other -> other.dimensions().stream())
        .filter(
            d ->
                d.name().equals(name)
                    && from.group()
                        .startsWith(d.path().substring(0, d.path().length() - name.length())))
        .max(Comparator.comparingInt(d -> d.path().length()));
  }

  /** Follows a variable whose values are positions in {@code grid}, to one of its dimensions. */
  private long[] lookUp(Variable joint, long[] indices, Box grid, int dimension) {
    long first = Arrays.stream(indices).filter(i -> i >= 0).min().orElse(0);
    long last = Arrays.stream(indices).max().orElse(-1);
    double[] positions =
        new Unpacker(file.name(), joint)
            .read(new Box(new long[] {first}, new long[] {last - first + 1}));
    long cells = grid.cells();
    long stride = grid.strides(1)[dimension];
    long[] found = new long[indices.length];
    for (int i = 0; i < found.length; i++) {
      double position = indices[i] < 0 ? Double.NaN : positions[(int) (indices[i] - first)];
      if (position < 0 || position >= (double) cells) {
        throw new BadInputException(
            "%s: variable %s holds the index %.0f at position %d, outside 0 to %d. Correct the"
                + " file.",
            file.name(), joint.path(), position, indices[i], cells - 1);
      }
      found[i] = Double.isNaN(position) ? -1 : (long) position / stride % grid.count()[dimension];
    }
    return found;
  }

  /** Finds the owner of each sample in a contiguous ragged array, from the owners' counts. */
  private final class Runs implements UnaryOperator<long[]> {
    private final Variable counts;
    private double @Nullable [] ends;

    Runs(Variable counts) {
      this.counts = counts;
    }

    @Override
    public long[] apply(long[] samples) {
      if (ends == null) {
        ends = accumulate();
      }
      long[] owners = new long[samples.length];
      for (int i = 0; i < samples.length; i++) {
        // Between two integers the search never hits, and gives the first run that ends later.
        int owner = -Arrays.binarySearch(ends, samples[i] + 0.5) - 1;
        owners[i] = samples[i] < 0 || owner == ends.length ? -1 : owner;
      }
      return owners;
    }

    private double[] accumulate() {
      double[] sums = new Unpacker(file.name(), counts).read(counts.whole());
      long samples = dimension(counts, counts.text("sample_dimension")).orElseThrow().length();
      double sum = 0;
      for (int i = 0; i < sums.length; i++) {
        double count = Double.isNaN(sums[i]) ? 0 : Math.rint(sums[i]);
        sum += count;
        if (count < 0 || sum > (double) samples) {
          throw new BadInputException(
              "%s: variable %s holds the count %.0f at position %d, which does not fit the %d"
                  + " samples. Correct the file.",
              file.name(), counts.path(), count, i, samples);
        }
        sums[i] = sum;
      }
      return sums;
    }
  }
}
