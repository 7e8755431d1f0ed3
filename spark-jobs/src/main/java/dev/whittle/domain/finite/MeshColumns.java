package dev.whittle.domain.finite;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.LazyBroadcast;
import dev.whittle.distributed.Parcel;
import dev.whittle.io.table.Tables;
import dev.whittle.space.Checks;
import dev.whittle.space.Points;
import dev.whittle.space.mesh.FaceLocator;
import dev.whittle.space.mesh.Mesh;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.PointColumns;
import dev.whittle.table.Role;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** Turns a table's vertices or positions into points of a mesh, and back. */
final class MeshColumns {
  static final String VERTEX = "vertex";

  private static final List<String> POSITION = List.of("x", "y", "z");

  private final LazyBroadcast<Locator> shared;

  /** What a task needs of the mesh. */
  private record Locator(Mesh mesh, FaceLocator faces, Points vertices, int[] inputs)
      implements Serializable {}

  private final double maxSnap;

  MeshColumns(Supplier<SparkSession> spark, Mesh mesh, double maxSnap) {
    this.maxSnap = maxSnap;
    this.shared = new LazyBroadcast<>(spark, () -> locatorOf(mesh));
  }

  double maxSnap() {
    return maxSnap;
  }

  private static Locator locatorOf(Mesh mesh) {
    int[] inputs = new int[mesh.vertexCount()];
    for (int input = mesh.inputCount() - 1; input >= 0; input--) {
      if (mesh.vertexOfInput(input) >= 0) {
        inputs[mesh.vertexOfInput(input)] = input;
      }
    }
    return new Locator(
        mesh,
        new FaceLocator(mesh),
        mesh.atVertices(IntStream.range(0, inputs.length).toArray()),
        inputs);
  }

  /** Beside a position, an id is taken for a vertex only if it is called one, or was named. */
  static boolean namesVertices(ColumnReader reader) {
    if (reader.reading().columns().containsKey(Role.COORDINATES)) {
      return false;
    }
    return Tables.find(reader.schema(), VERTEX).isPresent()
        || (reader.expects(Role.NODE) && reader.find(Role.NODE).isPresent())
        || (PointColumns.find(reader, 3).isEmpty() && reader.find(Role.NODE).isPresent());
  }

  /** The columns to remember. One called vertex is found anyway, unless another was named. */
  static Map<Role, String> names(ColumnReader reader) {
    if (!namesVertices(reader)) {
      return PointColumns.columns(reader, 3);
    }
    boolean obvious =
        !reader.expects(Role.NODE) && Tables.find(reader.schema(), VERTEX).isPresent();
    return obvious ? Map.of() : reader.columnsOf(List.of(Role.NODE));
  }

  /** Each row's face and two weights. */
  List<Input> onFaces(ColumnReader reader) {
    List<Input> given = given(reader);
    String name = given.get(0).range().column();
    Column point =
        udf(locating(name, reader), DataTypes.createArrayType(DataTypes.DoubleType))
            .apply(PointColumns.together(given));
    return IntStream.range(0, 3)
        .mapToObj(k -> new Input(point.getItem(k), Input.Range.any(name)))
        .toList();
  }

  /** The corner of each row's face that has the most weight. */
  Input atVertex(ColumnReader reader) {
    List<Input> given = given(reader);
    String name = given.get(0).range().column();
    UDF1<Row, double[]> locate = locating(name, reader);
    Broadcast<Parcel<Locator>> locator = shared.get();
    UDF1<Row, Double> vertex =
        row -> {
          double[] point = locate.call(row);
          if (!Double.isFinite(point[0])) {
            return point[0];
          }
          int corner =
              1 - point[1] - point[2] >= Math.max(point[1], point[2])
                  ? 0
                  : point[1] >= point[2] ? 1 : 2;
          return (double) locator.value().open().mesh().corner((int) point[0], corner);
        };
    return new Input(
        udf(vertex, DataTypes.DoubleType).apply(PointColumns.together(given)),
        Input.Range.any(name));
  }

  private static List<Input> given(ColumnReader reader) {
    if (namesVertices(reader)) {
      StructField vertex =
          reader.expects(Role.NODE)
              ? reader.require(Role.NODE)
              : Tables.find(reader.schema(), VERTEX).orElseGet(() -> reader.require(Role.NODE));
      return List.of(reader.input(vertex, Input.Range.any(vertex.name())));
    }
    if (PointColumns.find(reader, 3).isEmpty()) {
      throw new BadInputException(
          "No column locates a row on the mesh. Give --node for vertices, or --coordinates for x, y"
              + " and z, from: %s.",
          String.join(", ", reader.schema().fieldNames()));
    }
    return PointColumns.read(reader, 3);
  }

  private UDF1<Row, double[]> locating(String column, ColumnReader reader) {
    Broadcast<Parcel<Locator>> locator = shared.get();
    boolean skip = reader.skipsInvalid();
    double reach = maxSnap;
    return row -> {
      double[] given = PointColumns.numbers(row);
      if (Arrays.stream(given).anyMatch(Double::isNaN)) {
        return new double[] {Double.NaN, 0, 0};
      }
      try {
        return given.length == 1
            ? vertex(locator.value().open(), given[0])
            : nearest(locator.value().open(), given, reach);
      } catch (BadInputException e) {
        return new double[] {PointColumns.refuse(skip, column, e), 0, 0};
      }
    };
  }

  private static double[] vertex(Locator locator, double input) {
    Mesh mesh = locator.mesh();
    int vertex = Checks.isIndex(input, mesh.inputCount()) ? mesh.vertexOfInput((int) input) : -1;
    if (vertex < 0) {
      throw new BadInputException(
          "%s is not a vertex of any face. The file's vertices count from 0 to %d.",
          Double.toString(input).replaceFirst("\\.0$", ""), mesh.inputCount() - 1);
    }
    return locator.vertices().slice(vertex, vertex + 1).coordinates();
  }

  private static double[] nearest(Locator locator, double[] position, double reach) {
    FaceLocator.Location found = locator.faces().nearest(position[0], position[1], position[2]);
    if (found.distance() > reach) {
      throw new BadInputException(
          "%s is %.3g from the mesh, more than %.3g. Check its units, or raise --max-snap.",
          Arrays.toString(position), found.distance(), reach);
    }
    return new double[] {found.face(), found.u(), found.v()};
  }

  /** The number in the file, and the position, of each vertex in the column {@code id}. */
  Dataset<Row> describe(Dataset<Long> vertices) {
    Broadcast<Parcel<Locator>> locator = shared.get();
    UDF1<Long, Integer> input = vertex -> locator.value().open().inputs()[vertex.intValue()];
    UDF2<Long, Integer, Double> along =
        (vertex, axis) -> locator.value().open().mesh().coordinate(vertex.intValue(), axis);
    List<Column> columns =
        new ArrayList<>(List.of(udf(input, DataTypes.IntegerType).apply(col("id")).as(VERTEX)));
    for (int axis = 0; axis < 3; axis++) {
      columns.add(
          udf(along, DataTypes.DoubleType).apply(col("id"), lit(axis)).as(POSITION.get(axis)));
    }
    return vertices.select(columns.toArray(Column[]::new));
  }

  /** Positions that are uniform by area. */
  Dataset<Row> random(Dataset<Long> rows, long seed) {
    Broadcast<Parcel<Locator>> locator = shared.get();
    return PointColumns.random(
        rows,
        seed,
        POSITION,
        (count, random) -> {
          Mesh mesh = locator.value().open().mesh();
          Points points = mesh.randomPoints(count, random);
          double[] positions = new double[3 * count];
          Arrays.setAll(
              positions,
              k -> mesh.interpolate(points, k / 3, vertex -> mesh.coordinate(vertex, k % 3)));
          return new Points(3, positions);
        });
  }
}
