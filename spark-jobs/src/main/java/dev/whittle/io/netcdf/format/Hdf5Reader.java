package dev.whittle.io.netcdf.format;

import dev.whittle.BadInputException;
import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Finds the NetCDF-4 data model in an HDF5 file. A dimension is a dataset marked as a dimension
 * scale, and a variable points at its scales in the attribute DIMENSION_LIST.
 */
final class Hdf5Reader {
  private static final String NO_VARIABLE = "This is a netCDF dimension but not a netCDF variable";
  private static final String RENAMED = "_nc4_non_coord_";
  private static final long UNLIMITED = -1;

  private final Map<Long, DatasetBase> datasets = new LinkedHashMap<>();
  private final Map<Long, Map<String, Attribute>> attributes = new HashMap<>();

  /** For each dataset's address, the address of the scale of each dimension; 0 if it has none. */
  private final Map<Long, long[]> scales = new HashMap<>();

  /** An unlimited dimension is as long as the longest variable along it. */
  private final Map<Long, Long> lengths = new HashMap<>();

  private Hdf5Reader() {}

  static Header header(FileBytes file) {
    return guarded(file, () -> new Hdf5Reader().read(file));
  }

  /**
   * Runs a call to jhdf, which trusts the file: it allocates some sizes that a header declares, and
   * follows pointers in circles.
   */
  static <T> T guarded(FileBytes file, Supplier<T> call) {
    try {
      return call.get();
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      Throwable root = e;
      while (root.getCause() != null
          && !(root instanceof BadInputException || root instanceof UncheckedIOException)) {
        root = root.getCause();
      }
      if (root instanceof BadInputException || root instanceof UncheckedIOException) {
        throw (RuntimeException) root;
      } else if (root instanceof io.jhdf.exceptions.UnsupportedHdfException) {
        throw unsupported(file, String.valueOf(root.getMessage())).because(e);
      }
      String detail =
          root instanceof Error || root.getMessage() == null
              ? "impossible sizes or addresses"
              : root.getMessage();
      throw file.damaged("its HDF5 structure cannot be read (" + detail + ")").because(e);
    }
  }

  static BadInputException unsupported(FileBytes file, String feature) {
    return new BadInputException(
        "%s uses a part of HDF5 that Whittle cannot read (%s). Rewrite it with nccopy -k nc4 -F"
            + " none -d 1, or download it again if that fails.",
        file.name(), feature);
  }

  private Header read(FileBytes file) {
    HdfFile hdf = new HdfFile(file, URI.create("netcdf:/file"));
    Hdf5Storage storage = new Hdf5Storage(file, hdf);
    file.requireWithin(0, (double) storage.getSuperblock().getEndOfFileAddress(), "its content");
    collect(storage.root(hdf), new HashSet<>());
    for (DatasetBase dataset : datasets.values()) {
      Map<String, io.jhdf.api.Attribute> own =
          Hdf5Attributes.of(file, storage, dataset, dataset.getHeader());
      attributes.put(dataset.getAddress(), Hdf5Array.attributes(own.values()));
      io.jhdf.api.Attribute list = own.get("DIMENSION_LIST");
      if (list != null && list.getData() instanceof Object[] references) {
        scales.put(dataset.getAddress(), scalesListed(dataset, references));
      }
    }
    datasets.forEach(
        (address, dataset) -> scales.computeIfAbsent(address, absent -> scalesUnlisted(dataset)));
    datasets.values().forEach(this::measure);

    List<Variable> variables = new ArrayList<>();
    for (DatasetBase dataset : datasets.values()) {
      Map<String, Attribute> own = attributesOf(dataset);
      if (!own.getOrDefault("NAME", Attribute.of("")).text().startsWith(NO_VARIABLE)) {
        new Hdf5Array(file, storage, dataset)
            .variable(path(dataset).replace(RENAMED, ""), dimensions(dataset), own)
            .ifPresent(variables::add);
      }
    }
    variables.sort(Comparator.comparing(Variable::path));
    return new Header(
        variables,
        () ->
            guarded(
                file,
                () ->
                    Hdf5Array.attributes(
                        Hdf5Attributes.of(
                                file,
                                storage,
                                hdf,
                                ObjectHeader.readObjectHeader(storage, hdf.getAddress()))
                            .values())));
  }

  /** Links are not followed: an external one would open a file that the user did not name. */
  private void collect(Group group, Set<Long> seen) {
    for (Node child : group.getChildren().values()) {
      if (child instanceof DatasetBase dataset) {
        datasets.putIfAbsent(dataset.getAddress(), dataset);
      } else if (child instanceof Group inner && seen.add(inner.getAddress())) {
        collect(inner, seen);
      }
    }
  }

  private Map<String, Attribute> attributesOf(Dataset dataset) {
    return attributes.getOrDefault(dataset.getAddress(), Map.of());
  }

  private static long[] scalesListed(Dataset dataset, Object[] references) {
    long[] found = new long[dataset.getDimensionsAsLong().length];
    for (int d = 0; d < Math.min(found.length, references.length); d++) {
      found[d] = references[d] instanceof long[] to && to.length > 0 ? to[0] : 0;
    }
    return found;
  }

  private long[] scalesUnlisted(Dataset dataset) {
    long[] found = new long[dataset.getDimensionsAsLong().length];
    if (found.length > 0
        && attributesOf(dataset)
            .getOrDefault("CLASS", Attribute.of(""))
            .text()
            .equals("DIMENSION_SCALE")) {
      // A scale cannot have scales, so one of several dimensions names the others by number.
      double[] ids = numbers(dataset, "_Netcdf4Coordinates");
      found[0] = dataset.getAddress();
      for (int d = 1; d < Math.min(found.length, ids.length); d++) {
        found[d] = scaleNumbered(ids[d]);
      }
    }
    return found;
  }

  private long scaleNumbered(double id) {
    return datasets.values().stream()
        .filter(other -> attributesOf(other).containsKey("CLASS"))
        .filter(other -> Arrays.equals(numbers(other, "_Netcdf4Dimid"), new double[] {id}))
        .mapToLong(Dataset::getAddress)
        .findFirst()
        .orElse(0);
  }

  private double[] numbers(Dataset dataset, String attribute) {
    return attributesOf(dataset).getOrDefault(attribute, Attribute.of()).numbers();
  }

  private void measure(Dataset dataset) {
    long[] own = Objects.requireNonNull(scales.get(dataset.getAddress()));
    for (int d = 0; d < own.length; d++) {
      Dataset scale = datasets.get(own[d]);
      if (scale != null) {
        long extent = scale.getMaxSize()[0] == UNLIMITED ? dataset.getDimensionsAsLong()[d] : 0;
        lengths.merge(own[d], Math.max(extent, scale.getDimensionsAsLong()[0]), Math::max);
      }
    }
  }

  private List<Dimension> dimensions(Dataset dataset) {
    long[] own = Objects.requireNonNull(scales.get(dataset.getAddress()));
    long[] extent = dataset.getDimensionsAsLong();
    List<Dimension> dimensions = new ArrayList<>();
    for (int d = 0; d < own.length; d++) {
      Dataset scale = datasets.get(own[d]);
      long length = lengths.getOrDefault(own[d], 0L);
      boolean fits =
          length == extent[d] || (length > extent[d] && dataset instanceof ChunkedDataset);
      // Plain HDF5 has no names for dimensions: those of equal length are taken to be the same.
      dimensions.add(
          scale != null && fits
              ? new Dimension(path(scale), length)
              : new Dimension("dim_" + extent[d], extent[d]));
    }
    return dimensions;
  }

  private static String path(Dataset dataset) {
    return dataset.getPath().substring(1);
  }
}
