package dev.whittle.io.input;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.Failures;
import dev.whittle.io.FileStreams;
import dev.whittle.io.Listing;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.Output;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The data files that a path, a folder or a glob names, all of one format.
 *
 * @param base the longest part of that path that exists as it is written
 * @param files for a Delta table, just its folder
 */
public record InputFiles(Format format, Path base, List<FileStatus> files) {
  /**
   * CSV in a wrapping. Beside other data, such a file is as likely to be a copy of them, or notes.
   */
  private static final String[] WRAPPED = {".xlsx", ".xlsm", ".zip", ".bz2"};

  /** The formats of tables, with their usual extensions. */
  public enum Format {
    PARQUET(".parquet", ".parq", ".pq"),
    NETCDF(".nc", ".nc4", ".cdf"),
    CSV(".csv", ".tsv", ".csv.gz", ".tsv.gz"),
    DELTA;

    @SuppressWarnings("ImmutableEnumChecker")
    private final String[] extensions;

    Format(String... extensions) {
      this.extensions = extensions;
    }

    static Optional<Format> byName(FileStatus file) {
      return Arrays.stream(values())
          .filter(format -> Locations.hasExtension(file.getPath(), format.extensions))
          .findFirst();
    }
  }

  /** Lists the files, and warns of any in a folder that it passes over. */
  public static InputFiles find(String text, Configuration hadoop, Progress progress) {
    Path given = Locations.resolve(text, hadoop);
    try {
      FileSystem system = Locations.fileSystem(given, hadoop);
      Path path = Output.locate(given, system);
      List<FileStatus> matches = Listing.matches(system, path);
      if (matches.isEmpty()) {
        throw new BadInputException("No file matches %s. Check the path.", text);
      }
      Path base = path;
      while (!system.exists(base)) {
        base = base.getParent();
      }
      if (matches.size() == 1 && TableFolders.isDelta(system, matches.get(0))) {
        return new InputFiles(Format.DELTA, matches.get(0).getPath(), matches);
      }
      TableFolders.refuseAround(system, base);
      List<FileStatus> files = FolderWalk.files(system, matches, progress);
      if (files.isEmpty()) {
        throw new BadInputException("%s holds no data files.", text);
      }
      return ofOneFormat(text, system, base, files, progress);
    } catch (IOException e) {
      throw new BadInputException("Cannot read %s: %s", text, Failures.rootMessage(e)).because(e);
    }
  }

  /** Some files from within a folder, as one input for each format among them. */
  public static List<InputFiles> byFormat(
      Path folder, List<String> paths, Configuration hadoop, Progress progress) {
    Map<Format, List<FileStatus>> files = new TreeMap<>();
    for (String path : paths) {
      InputFiles one = find(path, hadoop, progress);
      files.computeIfAbsent(one.format, any -> new ArrayList<>()).addAll(one.files);
    }
    return files.entrySet().stream()
        .map(own -> new InputFiles(own.getKey(), folder, own.getValue()))
        .toList();
  }

  private static InputFiles ofOneFormat(
      String text, FileSystem system, Path base, List<FileStatus> files, Progress progress)
      throws IOException {
    List<Format> formats =
        files.stream().map(Format::byName).flatMap(Optional::stream).distinct().toList();
    if (formats.size() > 1) {
      throw new BadInputException(
          "%s holds files of several formats, %s. Pick one with a glob such as '*.csv'.",
          text, formats);
    }
    Predicate<FileStatus> named =
        file ->
            formats.isEmpty()
                ? Locations.hasExtension(file.getPath(), WRAPPED)
                : Format.byName(file).isPresent();
    Map<Boolean, List<FileStatus>> sorted =
        files.stream().collect(Collectors.partitioningBy(named));
    List<FileStatus> known = sorted.getOrDefault(true, List.of());
    if (known.isEmpty()) {
      return new InputFiles(byContent(system, files.get(0)), base, files);
    }
    if (known.size() < files.size()) {
      progress.warn(
          "Passed over %d file(s) of no known format, or unlike the rest: %s. To read one, give it"
              + " an --input of its own.",
          files.size() - known.size(), names(sorted.getOrDefault(false, List.of())));
    }
    return new InputFiles(formats.isEmpty() ? Format.CSV : formats.get(0), base, known);
  }

  /** The first few names, for a message. */
  static String names(List<FileStatus> files) {
    return files.stream()
        .limit(3)
        .map(file -> file.getPath().getName())
        .collect(Collectors.joining(", ", "", files.size() > 3 ? " and more" : ""));
  }

  private static Format byContent(FileSystem system, FileStatus file) throws IOException {
    try (InputStream in = system.open(file.getPath())) {
      String magic = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
      if (magic.equals("PAR1")) {
        return Format.PARQUET;
      }
      return magic.matches("CDF[\1\2\5]|\u0089HDF") ? Format.NETCDF : Format.CSV;
    }
  }

  /** Every file's path. */
  public List<Path> paths() {
    return files.stream().map(FileStatus::getPath).toList();
  }

  /** What messages call them. */
  public String name() {
    return Locations.show(files.size() == 1 ? files.get(0).getPath() : base);
  }

  /** Refuses a folder of which Spark's own listing would lose or misread a part. */
  public static void checkFolder(Path folder, Configuration hadoop, Progress progress) {
    try {
      FileSystem system = Locations.fileSystem(folder, hadoop);
      TableFolders.refuseAround(system, folder);
      FolderWalk.files(system, List.of(system.getFileStatus(folder)), progress);
    } catch (IOException e) {
      throw FileStreams.unreadable(folder, e);
    }
  }
}
