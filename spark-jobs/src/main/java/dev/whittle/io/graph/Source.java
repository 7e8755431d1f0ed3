package dev.whittle.io.graph;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.whittle.io.FileStreams;
import dev.whittle.io.Locations;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** One file, which a reader may open more than once. */
record Source(Configuration hadoop, Path path) {
  private static final Pattern DIMACS_PROBLEM = Pattern.compile("p[ \t]+[a-z][a-z \t]*\\d");

  enum Format {
    CSV,
    PARQUET,
    DIMACS,
    GRAPHML,
    OSM_XML,
    OSM_PBF
  }

  InputStream open() throws IOException {
    return FileStreams.open(hadoop, path);
  }

  String name() {
    return Locations.show(path);
  }

  /** The content decides. The name only lets a damaged file get its own format's message. */
  Format format() throws IOException {
    String head;
    try (InputStream in = open()) {
      head = new String(in.readNBytes(1 << 14), ISO_8859_1);
    }
    String text = head.replace("\0", "").replaceFirst("^(\357\273\277|\377\376|\376\377)?\\s*", "");
    String name = path.getName().toLowerCase(Locale.ROOT).replaceFirst("\\.(gz|bz2)$", "");
    if (head.startsWith("PAR1\25") || name.endsWith(".parquet")) {
      return Format.PARQUET;
    } else if (head.startsWith("OSMHeader", 6) || name.endsWith(".pbf")) {
      return Format.OSM_PBF;
    } else if (text.startsWith("<") && text.contains("<osm")) {
      return Format.OSM_XML;
    } else if ((text.startsWith("<") && text.contains("<graphml")) || name.endsWith(".graphml")) {
      return Format.GRAPHML;
    } else if (name.endsWith(".osm")) {
      return Format.OSM_XML;
    }
    String first =
        text.lines().filter(l -> !l.isBlank() && !l.startsWith("c")).findFirst().orElse("");
    return name.endsWith(".gr") || DIMACS_PROBLEM.matcher(first).lookingAt()
        ? Format.DIMACS
        : Format.CSV;
  }
}
