package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.Graph;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.io.FileStreams;
import dev.whittle.io.Listing;
import dev.whittle.io.Locations;
import dev.whittle.io.geo.GeoJsonFeatures;
import dev.whittle.io.geo.GeoPackage;
import dev.whittle.io.geo.Shapefile;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** Reads a graph on the driver, in whichever format its content shows. */
public final class GraphFiles {

  private final Configuration hadoop;
  private final Supplier<SparkSession> spark;
  private final GraphOptions options;
  private final Progress progress;

  GraphFiles(
      Configuration hadoop, Supplier<SparkSession> spark, GraphOptions options, Progress progress) {
    this.hadoop = hadoop;
    this.spark = spark;
    this.options = options;
    this.progress = progress;
  }

  /**
   * Reads a file, or an edge list in parts as a folder or glob. Only Parquet asks for Spark.
   *
   * @throws BadInputException if the file is missing, damaged or too large for the heap
   */
  public static Graph read(
      Supplier<SparkSession> spark,
      Configuration hadoop,
      String path,
      GraphOptions options,
      Progress progress) {
    return new GraphFiles(hadoop, spark, options, progress).read(path);
  }

  Graph read(String path) {
    try {
      return build(path);
    } catch (OutOfMemoryError e) {
      // Most formats declare no size. The half-built graph is garbage by now.
      throw new BadInputException(
              "%s does not fit in %,d MB of memory. Raise --driver-memory.",
              path, Runtime.getRuntime().maxMemory() >> 20)
          .because(e);
    }
  }

  private Graph build(String path) {
    GraphBuilder graph = new GraphBuilder();
    EdgeTable edges = new EdgeTable(graph, options, progress);
    forEachPart(
        path,
        (source, format) -> {
          warnOfUnused(format);
          switch (format) {
            case DIMACS -> Dimacs.readGraph(source, graph);
            case GRAPHML -> GraphMl.read(source, options, graph, progress);
            case OSM_XML -> OsmRoads.read(source, OsmXml::scan, graph, progress);
            case OSM_PBF -> OsmRoads.read(source, OsmPbf::scan, graph, progress);
            default -> edges.read(table(source, format));
          }
        });
    edges.finish();
    if (graph.nodeCount() == 0) {
      throw new BadInputException("%s holds no edges. A graph needs at least one.", path);
    }
    if (options.nodes() != null) {
      NodeTable nodes = new NodeTable(graph, options, progress);
      forEachPart(
          options.nodes(),
          (source, format) -> {
            switch (format) {
              case CSV, PARQUET -> nodes.read(table(source, format));
              case DIMACS -> Dimacs.readCoordinates(source, nodes);
              default ->
                  throw new BadInputException(
                      "%s is not a node table. Give CSV, Parquet or DIMACS .co.", source.name());
            }
          });
      nodes.finish(options.nodes());
    }
    return graph.build(progress);
  }

  private void warnOfUnused(GraphFormat format) {
    if (!format.isTable() && (!options.columns().isEmpty() || options.matrix() != null)) {
      progress.warn("--edge-columns and --matrix have no effect here: the graph is not a table.");
    }
    if (options.layer() != null && format != GraphFormat.GEOPACKAGE) {
      progress.warn("--layer has no effect here: the graph is not a GeoPackage.");
    }
    if (options.crs() != null
        && options.nodes() == null
        && !format.isTable()
        && format != GraphFormat.GRAPHML) {
      progress.warn("--crs has no effect here: the graph has no projected coordinates.");
    }
  }

  private Table table(Source source, GraphFormat format) throws IOException {
    if (format == GraphFormat.CSV || format == GraphFormat.PARQUET) {
      return format == GraphFormat.CSV ? Table.csv(source) : new ParquetTable(spark.get(), source);
    }
    try (InputStream in = source.open()) {
      return new FeatureTable(
          source.name(),
          switch (format) {
            case GEOJSON -> GeoJsonFeatures.read(in, source.name());
            case GEOPACKAGE -> GeoPackage.read(in, source.name(), options.layer());
            case ZIP -> Shapefile.read(Shapefile.zipped(in, source.name()), source.name());
            default -> Shapefile.read(source::sibling, source.name());
          });
    }
  }

  private interface PartReader {
    void read(Source source, GraphFormat format) throws IOException;
  }

  private void forEachPart(String path, PartReader reader) {
    List<Path> parts = list(Locations.resolve(path, hadoop));
    for (Path part : parts) {
      try {
        Source source = new Source(hadoop, part);
        GraphFormat format = GraphFormat.of(source);
        if (parts.size() > 1 && format != GraphFormat.CSV && format != GraphFormat.PARQUET) {
          throw new BadInputException(
              "%s holds several files, but only a table can come in parts. Name one, such as %s.",
              path, source.name());
        }
        reader.read(source, format);
      } catch (IOException e) {
        throw FileStreams.unreadable(part, e);
      }
    }
  }

  private List<Path> list(Path pattern) {
    List<Path> parts = new ArrayList<>();
    try {
      FileSystem files = Locations.fileSystem(pattern, hadoop);
      for (FileStatus match : Listing.matches(files, pattern)) {
        if (match.isFile()) {
          parts.add(match.getPath());
          continue;
        }
        for (FileStatus part : Listing.visible(files, match.getPath())) {
          if (part.isDirectory()) {
            throw new BadInputException(
                "%s holds the folder %s. Name the files, with a glob if there are several.",
                pattern, part.getPath().getName());
          } else if (part.getLen() > 0) {
            parts.add(part.getPath());
          }
        }
      }
    } catch (IOException e) {
      throw FileStreams.unreadable(pattern, e);
    }
    if (parts.isEmpty()) {
      throw new BadInputException("There is no file at %s. Check the path.", pattern);
    }
    parts.sort(null);
    return parts;
  }
}
