package dev.whittle.io.csv;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.FileStreams;
import dev.whittle.io.Listing;
import dev.whittle.io.Locations;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * One table of text: a file, a member of a zip file, or a sheet of a workbook.
 *
 * @param size the file's stored length in bytes
 */
record TextFile(String uri, long size, @Nullable String member, @Nullable String sheet)
    implements Serializable {
  /** The tables in a file: every CSV file in a zip file, or one sheet of a workbook. */
  static List<TextFile> in(
      FileStatus file, @Nullable String sheet, Configuration hadoop, Progress progress) {
    TextFile whole = new TextFile(file.getPath().toUri().toString(), file.getLen(), null, null);
    try {
      List<String> members =
          whole.isZip(hadoop) ? ZipArchive.members(whole.stored(hadoop), whole.size) : null;
      if (members != null && members.contains("xl/workbook.xml")) {
        return List.of(whole.sheet(Workbook.sheets(whole.stored(hadoop)), sheet, progress));
      } else if (sheet != null) {
        progress.warn("--sheet has no effect on %s, which is not an Excel workbook.", whole.name());
      }
      return members == null ? List.of(whole) : whole.tables(members, progress);
    } catch (IOException e) {
      throw FileStreams.unreadable(file.getPath(), e);
    }
  }

  private boolean isZip(Configuration hadoop) throws IOException {
    try (InputStream in = stored(hadoop)) {
      return new String(in.readNBytes(4), StandardCharsets.ISO_8859_1).matches("PK(\3\4|\5\6)");
    }
  }

  private TextFile sheet(List<String> sheets, @Nullable String wanted, Progress progress) {
    String chosen =
        sheets.stream()
            .filter(own -> wanted == null || own.equalsIgnoreCase(wanted))
            .findFirst()
            .orElseThrow(
                () ->
                    wanted == null
                        ? new BadInputException(
                            "%s is empty. It needs a header and rows of data.", name())
                        : new BadInputException(
                            "%s has no data in a sheet '%s'. Give --sheet one of: %s.",
                            name(), wanted, String.join(", ", sheets)));
    if (wanted == null && sheets.size() > 1) {
      progress.warn(
          "%s has the sheets %s, and only '%s' is read. Pick one with --sheet.",
          name(), sheets, chosen);
    }
    return new TextFile(uri, size, null, chosen);
  }

  private List<TextFile> tables(List<String> members, Progress progress) {
    List<String> files =
        members.stream()
            .filter(path -> Stream.of(path.split("/", -1)).noneMatch(Listing::isLitter))
            .toList();
    List<String> tables =
        Stream.of("(?is).*\\.[ct]sv", "(?is).*\\.(txt|dat|tab)")
            .map(pattern -> files.stream().filter(path -> path.matches(pattern)).toList())
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "%s is a zip archive with no CSV file in it. Unpack it, or save it as CSV"
                            + " or .xlsx.",
                        name()));
    if (Set.copyOf(tables).size() < tables.size()) {
      throw new BadInputException("%s holds two files of one name. Unpack it.", name());
    }
    if (tables.size() < files.size()) {
      progress.warn(
          "Passed over %d file(s) in %s that are not CSV, such as %s.",
          files.size() - tables.size(),
          name(),
          files.stream().filter(path -> !tables.contains(path)).findFirst().orElseThrow());
    }
    return tables.stream().map(path -> new TextFile(uri, size, path, null)).toList();
  }

  Path path() {
    return new Path(URI.create(uri));
  }

  /** What messages call it. */
  String name() {
    return Locations.show(path())
        + (member != null ? " (" + member + ")" : sheet != null ? " (sheet " + sheet + ")" : "");
  }

  /** The file's own bytes. */
  FSDataInputStream stored(Configuration hadoop) throws IOException {
    return Locations.fileSystem(path(), hadoop).open(path());
  }

  /** The table's text, in its own encoding. */
  InputStream open(Configuration hadoop) throws IOException {
    if (member != null) {
      return ZipArchive.member(stored(hadoop), size, member);
    }
    return sheet != null ? Workbook.text(stored(hadoop), sheet) : FileStreams.open(hadoop, path());
  }
}
