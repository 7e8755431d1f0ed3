package dev.whittle.io;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The data files that a path, a folder or a glob names, all of one format.
 *
 * @param roots what the text itself matched: files, or folders
 */
public record InputFiles(Format format, List<Path> roots, List<FileStatus> files) {
  /** The formats of tables, with their usual extensions. */
  public enum Format {
    PARQUET(".parquet", ".parq", ".pq"),
    NETCDF(".nc", ".nc4", ".cdf"),
    CSV(".csv", ".tsv", ".csv.gz", ".tsv.gz");

    @SuppressWarnings("ImmutableEnumChecker")
    private final String[] extensions;

    Format(String... extensions) {
      this.extensions = extensions;
    }

    private static Optional<Format> byName(FileStatus file) {
      return Arrays.stream(values())
          .filter(format -> Locations.hasExtension(file.getPath(), format.extensions))
          .findFirst();
    }
  }

  /** Lists the files. In a folder, hidden files and those of no known format are passed over. */
  public static InputFiles find(String text, Configuration hadoop, Progress progress) {
    Path path = Locations.resolve(text, hadoop);
    try {
      FileSystem system = Locations.fileSystem(path, hadoop);
      Output.recover(path, hadoop);
      List<FileStatus> matches = Locations.matches(system, path);
      if (matches.isEmpty()) {
        throw new BadInputException("No file matches %s. Check the path.", text);
      }
      List<FileStatus> files = new ArrayList<>();
      for (FileStatus match : matches) {
        collect(system, match, files);
      }
      if (files.isEmpty()) {
        throw new BadInputException("%s holds no data files.", text);
      }
      files.sort(Comparator.comparing(FileStatus::getPath));
      List<Path> roots = matches.stream().map(FileStatus::getPath).toList();
      return ofOneFormat(text, system, roots, files, progress);
    } catch (IOException e) {
      throw new BadInputException("Cannot read %s: %s", text, Failures.rootMessage(e)).because(e);
    }
  }

  /** Some files, as one input for each format among them. */
  public static Collection<InputFiles> byFormat(
      List<String> paths, Configuration hadoop, Progress progress) {
    return paths.stream()
        .map(path -> find(path, hadoop, progress))
        .collect(Collectors.toMap(InputFiles::format, one -> one, InputFiles::and, TreeMap::new))
        .values();
  }

  private InputFiles and(InputFiles more) {
    return new InputFiles(
        format,
        Stream.concat(roots.stream(), more.roots.stream()).toList(),
        Stream.concat(files.stream(), more.files.stream()).toList());
  }

  private static void collect(FileSystem system, FileStatus entry, List<FileStatus> files)
      throws IOException {
    if (!entry.isDirectory()) {
      files.add(entry);
      return;
    }
    for (FileStatus child : Locations.visible(system, entry.getPath())) {
      collect(system, child, files);
    }
  }

  private static InputFiles ofOneFormat(
      String text, FileSystem system, List<Path> roots, List<FileStatus> files, Progress progress)
      throws IOException {
    List<Format> formats =
        files.stream().map(Format::byName).flatMap(Optional::stream).distinct().toList();
    if (formats.isEmpty()) {
      return new InputFiles(byContent(system, files.get(0)), roots, files);
    }
    if (formats.size() > 1) {
      throw new BadInputException(
          "%s holds files of several formats, %s. Pick one with a glob such as '*.csv'.",
          text, formats);
    }
    List<FileStatus> known =
        files.stream().filter(file -> Format.byName(file).isPresent()).toList();
    if (known.size() == files.size()) {
      return new InputFiles(formats.get(0), roots, files);
    }
    progress.warn(
        "Passed over %d file(s) of no known format, such as %s.",
        files.size() - known.size(),
        files.stream()
            .filter(file -> Format.byName(file).isEmpty())
            .toList()
            .get(0)
            .getPath()
            .getName());
    return new InputFiles(formats.get(0), known.stream().map(FileStatus::getPath).toList(), known);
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
}
