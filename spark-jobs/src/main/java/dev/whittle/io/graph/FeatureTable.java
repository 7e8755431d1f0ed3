package dev.whittle.io.graph;

import dev.whittle.io.csv.Cells;
import dev.whittle.io.geo.Features;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** A GIS layer as a table, whose last column is the geometry. */
final class FeatureTable extends Table {
  private static final Cells PLAIN =
      Cells.of(DataTypes.createStructField("property", DataTypes.StringType, true));

  private final Features features;
  private int row = -1;

  FeatureTable(String file, Features features) {
    super(
        file,
        Stream.concat(
                features.names().stream().filter(name -> !name.matches("(?i)wkt|geometry|geom")),
                Stream.of("geometry"))
            .toList(),
        true);
    this.features = features;
  }

  @Override
  boolean next() {
    return ++row < features.all().size();
  }

  @Override
  @Nullable String get(int column) {
    return column == names.size() - 1
        ? "geometry"
        : StringUtils.stripToNull(features.all().get(row).properties().get(names.get(column)));
  }

  @Override
  List<double[]> lines(int column) {
    return features.all().get(row).lines();
  }

  @Override
  @Nullable String crs() {
    return features.crs();
  }

  @Override
  boolean isMap() {
    return true;
  }

  @Override
  Cells cells(int column) {
    return PLAIN;
  }

  @Override
  String where() {
    return file + ", feature " + (row + 1);
  }

  @Override
  public void close() {}
}
