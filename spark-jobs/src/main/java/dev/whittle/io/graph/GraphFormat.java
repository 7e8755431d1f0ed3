package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The formats of graph files. The content decides. The name only lets a damaged file get its own
 * format's message.
 */
enum GraphFormat {
  CSV,
  PARQUET,
  DIMACS,
  GRAPHML,
  OSM_XML,
  OSM_PBF,
  GEOJSON,
  SHAPEFILE,
  ZIP,
  GEOPACKAGE;

  private static final Pattern DIMACS_PROBLEM = Pattern.compile("p[ \t]+[a-z][a-z \t]*\\d");

  /** A format that is not read, and how its text or its name shows it. */
  private record Other(String name, String start, String extensions) {}

  private static final List<Other> OTHERS =
      List.of(
          new Other("KML", "(<.*)?<kml", "km[lz]"),
          new Other("GPX", "(<.*)?<gpx", "gpx"),
          new Other("GEXF", "(<.*)?<gexf", "gexf"),
          new Other("a SUMO network", "(<.*)?<net\\s", "net\\.xml"),
          new Other("a MATSim network", "(<.*)?<network[\\s>]", "matsim"),
          new Other("OpenDRIVE", "(<.*)?<OpenDRIVE", "xodr"),
          new Other("GML", "graph\\s*\\[|<.*opengis.net/gml", "gml"),
          new Other("Graphviz DOT", "(strict )?(di)?graph[^,\n]*\\{", "dot|gv"),
          new Other("Pajek", "(?i)\\*vertices", "paj"),
          new Other("Matrix Market", "%%MatrixMarket", "mtx"),
          new Other("TNTP", "<NUMBER OF", "tntp"),
          new Other("a NumPy array", "\223NUMPY", "np[yz]"),
          new Other("a Python pickle", "\200[\2-\5]", "pkl|pickle|gpickle"),
          new Other("a MATLAB file", "MATLAB \\d", "mat"),
          new Other("an R object", "RD[XA]\\d", "rds|rda|rdata"),
          new Other("a spreadsheet", "\320\317\21\340", "xls|ods"),
          new Other("FlatGeobuf", "fgb\3", "fgb"),
          new Other("OpenStreetMap's o5m", "\377\340\4o5", "o5m"),
          new Other("HDF5 or NetCDF", "\211HDF|CDF[\1\2\5]", "h5|nc"),
          new Other("an ESRI geodatabase", "(?!)", "gdbtable|gdbtablx|gdbindexes|mdb"),
          new Other("XML of an unknown kind", "<[?!\\w]", "xml"));

  /** The format of a file. It refuses one that is known but not read. */
  static GraphFormat of(Source source) throws IOException {
    String head;
    try (InputStream in = source.open()) {
      head = new String(in.readNBytes(1 << 14), StandardCharsets.ISO_8859_1);
    }
    String text = head.replace("\0", "").replaceFirst("^(\357\273\277|\377\376|\376\377)?\\s*", "");
    String name = source.path().getName().toLowerCase(Locale.ROOT).replaceFirst("\\.(gz|bz2)$", "");
    Optional<GraphFormat> known = ofBinary(head, name).or(() -> ofText(text, name));
    if (known.isPresent()) {
      return known.get();
    }
    Optional<Other> other =
        OTHERS.stream()
            .filter(
                format ->
                    Pattern.compile(format.start, Pattern.DOTALL).matcher(text).lookingAt()
                        || name.matches(".*\\.(" + format.extensions + ")"))
            .findFirst();
    if (other.isPresent()) {
      throw new BadInputException(
          "%s is %s, which Whittle does not read as a graph. Convert it to GraphML, GeoJSON lines,"
              + " a GeoPackage or an edge list.",
          source.name(), other.get().name);
    }
    boolean isTable =
        name.matches(".*\\.xls[xm]") || head.matches("(?is)PK\3\4.{26}[^\0]{1,200}?\\.[ct]sv.*");
    return head.startsWith("PK\3\4") && !isTable ? ZIP : CSV;
  }

  private static Optional<GraphFormat> ofBinary(String head, String name) {
    if (head.startsWith("PAR1\25") || name.endsWith(".parquet")) {
      return Optional.of(PARQUET);
    } else if (head.startsWith("OSMHeader", 6) || name.endsWith(".pbf")) {
      return Optional.of(OSM_PBF);
    } else if (head.startsWith("SQLite format 3") || name.endsWith(".gpkg")) {
      return Optional.of(GEOPACKAGE);
    }
    return Optional.of(SHAPEFILE)
        .filter(any -> head.startsWith("\0\0\47\12") || name.matches(".*\\.(shp|dbf|prj|cpg)"));
  }

  private static Optional<GraphFormat> ofText(String text, String name) {
    if (text.startsWith("<") && text.contains("<osm")) {
      return Optional.of(OSM_XML);
    } else if ((text.startsWith("<") && text.contains("<graphml")) || name.endsWith(".graphml")) {
      return Optional.of(GRAPHML);
    } else if (name.endsWith(".osm")) {
      return Optional.of(OSM_XML);
    } else if (text.matches("(?s)\\{\\s*\".*") || name.matches(".*\\.(geo)?jsonl?")) {
      return Optional.of(GEOJSON);
    }
    String first =
        text.lines().filter(l -> !l.isBlank() && !l.startsWith("c")).findFirst().orElse("");
    return Optional.of(DIMACS)
        .filter(any -> name.endsWith(".gr") || DIMACS_PROBLEM.matcher(first).lookingAt());
  }

  /** Whether its rows are read by the names of their columns. */
  boolean isTable() {
    return !Set.of(DIMACS, GRAPHML, OSM_XML, OSM_PBF).contains(this);
  }
}
