package dev.whittle.domain;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.Length;
import dev.whittle.catalog.Resolution;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Rows;
import dev.whittle.graph.road.Network;
import dev.whittle.inference.site.EmbeddedSites;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.option.Options;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Solver;
import dev.whittle.solver.local.LocalSolver;
import dev.whittle.space.Basis;
import dev.whittle.space.Embedding;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.time.Period;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A space as tables see it: which columns locate a row, and what solves a model on it. Jobs ask a
 * domain for an ability, such as {@link #geography}, {@link #network} or {@link #surface}, and
 * never for its name or its class. Immutable.
 */
public interface Domain {

  /**
   * Where the rows of one table lie.
   *
   * @param columns the columns that the coordinates come from, which a model remembers
   */
  record Location(List<Input> coordinates, Map<Role, String> columns) {}

  /** A component of a vector field: its name, and its bearing in degrees. */
  record Axis(String name, double bearing) {}

  /**
   * A basis, and the domain to keep with it.
   *
   * @param domain holds any eigenpairs that were computed for the basis, and {@linkplain #save
   *     saves} them
   */
  record Expansion(Basis basis, Domain domain) {}

  /** Its name in {@code --space} and in stored models. */
  String name();

  Space space();

  Location locate(ColumnReader reader);

  /** The form of this domain that a table's columns call for, where the user left that open. */
  default Domain forColumns(ColumnReader reader) {
    return this;
  }

  /** This domain, once it has learnt from the rows to fit whatever helps it to locate rows. */
  default Domain forRows(Dataset<Row> table, ColumnReader reader) {
    return this;
  }

  /** The form of this domain that a resolution calls for. */
  default Domain forResolution(Resolution resolution) {
    return this;
  }

  /** Whether a value changes sign when its row is turned round, so that no trend makes sense. */
  default boolean isOriented() {
    return false;
  }

  /** The components of the field, if it is one of vectors. */
  default List<Axis> axes() {
    return List.of();
  }

  /** Reports how far rows are moved to place them on the domain, if they are. */
  default void survey(Dataset<Row> table, ColumnReader reader, Progress progress) {}

  /** The columns of ids whose text must not be taken for numbers. */
  default Set<String> textColumns(ColumnReader reader) {
    return Set.of();
  }

  /** The basis that a truncation asks for. Some domains need Spark to compute it. */
  default Expansion expand(Supplier<SparkSession> spark, Truncation truncation, Progress progress) {
    return new Expansion(space().basis(truncation), this);
  }

  /** The solver without truncation, over a period of time if there is one. */
  default Solver<?> fullSolver(
      Supplier<SparkSession> spark, Settings settings, Optional<Period> period) {
    Embedding embedding =
        space()
            .embedding()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "The space '%s' has no full resolution. Raise --rank instead.", name()));
    return LocalSolver.of(spark, embedding, period, settings);
  }

  /** The number of its points, if they can be listed. */
  default OptionalInt size() {
    return OptionalInt.empty();
  }

  /** Its points as the sites of a model over time, if they can be. */
  default Optional<SiteSpace> sites() {
    return space().embedding().filter(embedding -> axes().isEmpty()).map(EmbeddedSites::new);
  }

  /**
   * Another form of a domain.
   *
   * @param option how a user would ask for it
   */
  record Variant(Domain domain, String option) {}

  /**
   * The forms that the evidence is to weigh against this one, where the user left that open. One
   * that wins may have rivals of its own.
   */
  default List<Variant> rivals(Settings settings) {
    return List.of();
  }

  /**
   * The form that a quick look at some rows favours, if a whole fit of each rival would cost too
   * much.
   *
   * @param rows located by place alone
   */
  default Optional<Domain> tuned(Supplier<Rows> rows, Settings settings, Progress progress) {
    return Optional.empty();
  }

  /** Warns if the values that are to be fitted show that another form of the domain is needed. */
  default void examine(Dataset<Row> table, ColumnReader reader, Column values, Progress progress) {}

  /** A table with one row for each observation, and the domain that holds them all. */
  record Lengthened(Dataset<Row> table, Domain domain) {}

  /**
   * Turns a table that has a column for each site into rows. Any other is left as it is.
   *
   * @param remembered the columns of the model that the table is for, if it has been fitted
   */
  default Lengthened lengthen(
      Dataset<Row> table, Options options, Map<Role, String> remembered, Progress progress) {
    return new Lengthened(table, this);
  }

  /** The resolution that suits this domain whatever the rows, unless that depends on them. */
  default Optional<ResolutionChoice> suitedResolution(Settings settings) {
    if (space().embedding().isEmpty()) {
      return Optional.of(ResolutionChoice.spectral("this space has no other"));
    }
    return geography().isPresent()
        ? Optional.empty()
        : Optional.of(
            ResolutionChoice.full(
                "a basis here would be random features, which only approximate the kernel"));
  }

  /** A length in the space's own unit. */
  default double measure(Length length, Progress progress) {
    if (geography().isEmpty() && length.unit() != Length.Unit.PLAIN) {
      throw new BadInputException("--lengthscale must be a plain number here, not '%s'.", length);
    }
    return geography().map(globe -> globe.radians(length, progress)).orElse(length.value());
  }

  /** The globe, if this domain covers one. */
  default Optional<Geography> geography() {
    return Optional.empty();
  }

  /** The mesh, if this domain lies on one. */
  default Optional<Surface> surface() {
    return Optional.empty();
  }

  /** One uniformly random location for each row of a table. */
  Dataset<Row> randomLocations(Dataset<Long> rows, long seed);

  /** Every point of a finite domain. */
  default Dataset<Row> allLocations(SparkSession spark) {
    throw new BadInputException(
        "--all needs a graph or a mesh, but the model's space is the %s. Give --input or --grid.",
        name());
  }

  /** The columns of its sites, if they are those of a network. */
  default Optional<SiteColumns> siteColumns() {
    return Optional.empty();
  }

  /** The roads to draw, if this domain has any. */
  default Optional<Network> network() {
    return siteColumns().map(SiteColumns::network);
  }

  /** Writes into a model's folder, and its description, whatever the name does not tell. */
  default void save(ObjectNode description, Path folder, Configuration hadoop) throws IOException {}

  /** Computes eigenpairs that are worth storing, and writes them and the domain into a folder. */
  default void writeSpectrum(
      Truncation truncation, Path folder, Configuration hadoop, Progress progress)
      throws IOException {
    throw new BadInputException("The space '%s' has no spectrum to store.", name());
  }
}
