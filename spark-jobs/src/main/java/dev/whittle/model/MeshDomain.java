package dev.whittle.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Input;
import dev.whittle.io.ArrayFile;
import dev.whittle.io.JsonFile;
import dev.whittle.io.Locations;
import dev.whittle.io.mesh.MeshFiles;
import dev.whittle.space.Basis;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.mesh.Mesh;
import dev.whittle.space.mesh.MeshSpace;
import dev.whittle.space.time.Period;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A triangle mesh, located by the numbers of its vertices or by x, y and z. */
public final class MeshDomain implements FiniteDomain {
  static final String NAME = "mesh";

  private static final int ROWS_PER_PARTITION = 50_000;

  /** By default a position may lie this share of the mesh's diagonal from it. */
  private static final double USUAL_SNAP = 0.02;

  private final Supplier<SparkSession> spark;
  private final MeshSpace surface;
  private final NodeModels models;
  private final double maxSnap;

  /** Full resolution has values at the vertices alone. Reduced rank is linear on each face. */
  private final boolean atVertices;

  private @Nullable MeshColumns columns;

  private MeshDomain(
      Supplier<SparkSession> spark,
      MeshSpace surface,
      NodeModels models,
      double maxSnap,
      boolean atVertices) {
    this.spark = spark;
    this.surface = surface;
    this.models = models;
    this.maxSnap = maxSnap;
    this.atVertices = atVertices;
  }

  private static MeshDomain of(
      Supplier<SparkSession> spark, Mesh mesh, @Nullable Path spectrum, @Nullable Double maxSnap) {
    MeshSpace surface = new MeshSpace(mesh);
    return new MeshDomain(
        spark,
        surface,
        new NodeModels(surface.vertices(), spectrum),
        maxSnap == null ? USUAL_SNAP * mesh.diagonal() : maxSnap,
        false);
  }

  /** Reads a mesh's file, or a spectrum's mesh. If both are given, they must be the same mesh. */
  public static MeshDomain open(
      @Nullable String file,
      GraphSource options,
      Supplier<SparkSession> spark,
      Configuration hadoop,
      Progress progress) {
    if (Stream.of(options.graph(), options.options().nodes(), options.laplacian(), options.on())
        .anyMatch(Objects::nonNull)) {
      throw new BadInputException("A mesh takes no graph options. Leave out one or the other.");
    }
    Mesh read =
        file == null ? null : MeshFiles.read(hadoop, Locations.resolve(file, hadoop), progress);
    String spectrum = options.spectrum();
    if (spectrum == null) {
      if (read == null) {
        throw new BadInputException("--space mesh needs a mesh. Give --mesh or --spectrum.");
      }
      return of(spark, read, null, options.maxSnap());
    }
    Path folder = Locations.resolve(spectrum, hadoop);
    Mesh stored = isIn(spectrum, hadoop) ? meshIn(folder, hadoop) : null;
    if (stored == null || (read != null && !read.isSameAs(stored))) {
      throw new BadInputException(
          "The spectrum %s is not of this mesh. Compute it again with spectrum --mesh.", spectrum);
    }
    return of(spark, stored, folder, options.maxSnap());
  }

  /** Whether a stored spectrum is a mesh's. */
  static boolean isIn(String spectrum, Configuration hadoop) {
    return SpectrumFormat.inspect(Locations.resolve(spectrum, hadoop), hadoop).has(NAME);
  }

  static Domain restore(JsonNode description, Path folder, SparkSession spark) {
    JsonNode json = description.required(NAME);
    return of(
            () -> spark,
            meshIn(folder, spark.sparkContext().hadoopConfiguration()),
            NodeModels.savedIn(folder),
            json.required("maxSnap").asDouble())
        .serving(json.required("atVertices").asBoolean() ? Resolution.FULL : Resolution.SPECTRAL);
  }

  private static Path fileIn(Path folder) {
    return new Path(folder, "mesh.parquet");
  }

  private static Mesh meshIn(Path folder, Configuration hadoop) {
    return Mesh.restore(ArrayFile.read(fileIn(folder), hadoop));
  }

  private MeshColumns columns() {
    if (columns == null) {
      columns = new MeshColumns(spark.get(), surface.mesh(), maxSnap);
    }
    return columns;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Space space() {
    return atVertices ? models.space() : surface;
  }

  @Override
  public Domain serving(Resolution resolution) {
    return new MeshDomain(spark, surface, models, maxSnap, resolution == Resolution.FULL);
  }

  @Override
  public List<Input> coordinates(ColumnReader reader) {
    return atVertices ? List.of(columns().atVertex(reader)) : columns().onFaces(reader);
  }

  @Override
  public void survey(Dataset<Row> table, ColumnReader reader, Progress progress) {
    if (!MeshColumns.namesVertices(reader)) {
      progress.info(
          "Each position is moved to the nearest point of the mesh, by at most %.3g%s.",
          maxSnap, atVertices ? ", and then to a corner of its face" : "");
    }
  }

  @Override
  public Basis basis(SparkSession session, Truncation truncation, Progress progress) {
    return surface.onFaces(models.basis(session, truncation, progress));
  }

  @Override
  public Solver<?> fullSolver(Settings settings, Optional<Period> period, Progress progress) {
    return models.fullSolver(settings, period, progress);
  }

  @Override
  public Dataset<Row> randomLocations(Dataset<Long> rows, long seed) {
    return columns().random(rows, seed);
  }

  @Override
  public Dataset<Row> allLocations(SparkSession session) {
    int count = surface.mesh().vertexCount();
    return columns().describe(session.range(0, count, 1, (count - 1) / ROWS_PER_PARTITION + 1));
  }

  public Mesh mesh() {
    return surface.mesh();
  }

  /** Each row's vertex, as an index into the cleaned mesh. */
  public Column vertices(FittedModel model, Dataset<Row> table, Reading reading) {
    ColumnReader reader = model.design().reader(table, reading);
    if (!MeshColumns.namesVertices(reader)) {
      throw new BadInputException(
          "PLY holds values at vertices. Give --all, or write .csv or .parquet.");
    }
    return columns().atVertex(reader).values();
  }

  private ObjectNode describe() {
    ObjectNode json = JsonFile.object().put("space", NAME);
    json.putObject(NAME).put("vertices", mesh().vertexCount()).put("faces", mesh().faceCount());
    return json;
  }

  private void writeMesh(Path folder, Configuration hadoop) throws IOException {
    NamedArrays arrays = new NamedArrays();
    mesh().store(arrays);
    ArrayFile.write(arrays, fileIn(folder), hadoop);
  }

  @Override
  public void save(ObjectNode description, Path folder, Configuration hadoop) throws IOException {
    ObjectNode json = describe();
    models.save(json, folder, hadoop);
    writeMesh(folder, hadoop);
    description.set(
        NAME,
        ((ObjectNode) json.required(NAME)).put("maxSnap", maxSnap).put("atVertices", atVertices));
  }

  @Override
  public void writeSpectrum(
      Truncation truncation, Path folder, Configuration hadoop, Progress progress)
      throws IOException {
    SpectrumFormat.write(
        models.spectrum(spark, truncation, progress),
        mesh().vertexCount(),
        describe(),
        folder,
        hadoop);
    writeMesh(folder, hadoop);
  }
}
