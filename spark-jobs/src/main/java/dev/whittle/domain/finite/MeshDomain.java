package dev.whittle.domain.finite;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.Resolution;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.domain.Domain;
import dev.whittle.domain.DomainSource;
import dev.whittle.domain.ResolutionChoice;
import dev.whittle.domain.Surface;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.io.JsonFile;
import dev.whittle.io.Locations;
import dev.whittle.io.mesh.MeshFiles;
import dev.whittle.io.stored.ArrayFile;
import dev.whittle.option.Options;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Solver;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.mesh.Mesh;
import dev.whittle.space.mesh.MeshSpace;
import dev.whittle.space.nodal.NodeSpectrum;
import dev.whittle.space.time.Period;
import dev.whittle.table.ColumnReader;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A triangle mesh, located by the numbers of its vertices or by x, y and z. */
public final class MeshDomain implements Domain, Surface {
  public static final String NAME = "mesh";

  public static final DomainSource SOURCE =
      new DomainSource(
          List.of(NAME),
          Optional.of(SpaceOptions.MESH),
          List.of(SpaceOptions.MESH, SpaceOptions.SPECTRUM, SpaceOptions.MAX_SNAP),
          MeshDomain::open,
          MeshDomain::restore);

  private static final int ROWS_PER_PARTITION = 50_000;

  /** By default a position may lie this share of the mesh's diagonal from it. */
  private static final double USUAL_SNAP = 0.02;

  private final Supplier<SparkSession> spark;
  private final MeshSpace surface;
  private final NodeSolvers solvers;
  private final MeshColumns columns;

  /** Full resolution has values at the vertices alone. Reduced rank is linear on each face. */
  private final boolean atVertices;

  private MeshDomain(
      Supplier<SparkSession> spark,
      MeshSpace surface,
      NodeSolvers solvers,
      MeshColumns columns,
      boolean atVertices) {
    this.spark = spark;
    this.surface = surface;
    this.solvers = solvers;
    this.columns = columns;
    this.atVertices = atVertices;
  }

  private static MeshDomain of(
      Supplier<SparkSession> spark, Mesh mesh, @Nullable Path spectrum, @Nullable Double maxSnap) {
    MeshSpace surface = new MeshSpace(mesh);
    return new MeshDomain(
        spark,
        surface,
        new NodeSolvers(surface.vertices(), "nodes", spectrum),
        new MeshColumns(spark, mesh, maxSnap == null ? USUAL_SNAP * mesh.diagonal() : maxSnap),
        false);
  }

  /** Reads a mesh's file, or a spectrum's mesh. If both are given, they must be the same mesh. */
  private static Domain open(DomainSource.Request request) {
    Options options = request.options();
    Configuration hadoop = request.hadoop();
    Double maxSnap = options.orNull(SpaceOptions.MAX_SNAP);
    Mesh read =
        options
            .find(SpaceOptions.MESH)
            .map(
                file -> MeshFiles.read(hadoop, Locations.resolve(file, hadoop), request.progress()))
            .orElse(null);
    String spectrum = options.orNull(SpaceOptions.SPECTRUM);
    if (spectrum == null) {
      if (read == null) {
        throw new BadInputException("--space mesh needs a mesh. Give --mesh or --spectrum.");
      }
      return of(request.spark(), read, null, maxSnap);
    }
    Path folder = SpectrumFormat.contents(spectrum, hadoop);
    Mesh stored = SpectrumFormat.inspect(folder, hadoop).has(NAME) ? meshIn(folder, hadoop) : null;
    if (stored == null || (read != null && !read.isSameAs(stored))) {
      throw new BadInputException(
          "The spectrum %s is not of this mesh. Compute it again with spectrum --mesh.", spectrum);
    }
    return of(request.spark(), stored, folder, maxSnap);
  }

  public static Domain restore(JsonNode description, Path folder, SparkSession spark) {
    JsonNode json = description.required(NAME);
    return of(
            () -> spark,
            meshIn(folder, spark.sparkContext().hadoopConfiguration()),
            NodeSolvers.savedIn(folder),
            json.required("maxSnap").asDouble())
        .forResolution(
            json.required("atVertices").asBoolean() ? Resolution.FULL : Resolution.SPECTRAL);
  }

  private static Path fileIn(Path folder) {
    return new Path(folder, "mesh.parquet");
  }

  private static Mesh meshIn(Path folder, Configuration hadoop) {
    return Mesh.restore(ArrayFile.read(fileIn(folder), hadoop));
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Space space() {
    return atVertices ? solvers.space() : surface;
  }

  @Override
  public Domain forResolution(Resolution resolution) {
    return new MeshDomain(spark, surface, solvers, columns, resolution == Resolution.FULL);
  }

  @Override
  public OptionalInt size() {
    return OptionalInt.of(solvers.space().size());
  }

  @Override
  public Optional<SiteSpace> sites() {
    return atVertices ? Optional.of(solvers.sites(false)) : Optional.empty();
  }

  @Override
  public Location locate(ColumnReader reader) {
    return new Location(
        atVertices ? List.of(columns.atVertex(reader)) : columns.onFaces(reader),
        MeshColumns.names(reader));
  }

  @Override
  public void survey(Dataset<Row> table, ColumnReader reader, Progress progress) {
    if (!MeshColumns.namesVertices(reader)) {
      progress.info(
          "Each position is moved to the nearest point of the mesh, by at most %.3g%s.",
          columns.maxSnap(), atVertices ? ", and then to a corner of its face" : "");
    }
  }

  @Override
  public Expansion expand(
      Supplier<SparkSession> session, Truncation truncation, Progress progress) {
    NodeSpectrum spectrum = solvers.spectrum(session, truncation, progress);
    return new Expansion(
        surface.onFaces(solvers.space().basis(spectrum, truncation)),
        new MeshDomain(spark, surface, solvers.holding(spectrum), columns, atVertices));
  }

  @Override
  public Solver<?> fullSolver(
      Supplier<SparkSession> session, Settings settings, Optional<Period> period) {
    return solvers.fullSolver(settings, period);
  }

  @Override
  public Optional<ResolutionChoice> suitedResolution(Settings settings) {
    return Optional.of(solvers.suitedResolution(settings));
  }

  @Override
  public Dataset<Row> randomLocations(Dataset<Long> rows, long seed) {
    return columns.random(rows, seed);
  }

  @Override
  public Dataset<Row> allLocations(SparkSession session) {
    int count = surface.mesh().vertexCount();
    return columns.describe(session.range(0, count, 1, (count - 1) / ROWS_PER_PARTITION + 1));
  }

  @Override
  public Optional<Surface> surface() {
    return Optional.of(this);
  }

  @Override
  public Mesh mesh() {
    return surface.mesh();
  }

  @Override
  public Optional<Column> vertices(ColumnReader reader) {
    return MeshColumns.namesVertices(reader)
        ? Optional.of(columns.atVertex(reader).values())
        : Optional.empty();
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
    solvers.save(json, folder, hadoop);
    writeMesh(folder, hadoop);
    description.set(
        NAME,
        ((ObjectNode) json.required(NAME))
            .put("maxSnap", columns.maxSnap())
            .put("atVertices", atVertices));
  }

  @Override
  public void writeSpectrum(
      Truncation truncation, Path folder, Configuration hadoop, Progress progress)
      throws IOException {
    SpectrumFormat.write(
        solvers.spectrum(spark, truncation, progress),
        mesh().vertexCount(),
        describe(),
        folder,
        hadoop);
    writeMesh(folder, hadoop);
  }
}
