package dev.whittle.io.csv;

import java.io.Serializable;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** A column's name and the conventions of its text. Null means that nothing settles one. */
record Column(
    String name, @Nullable String units, @Nullable Character decimal, @Nullable DateOrder order)
    implements Serializable {
  private static final String UNITS = "units";
  private static final String DECIMAL = "decimal";
  private static final String DATE_ORDER = "dateOrder";

  static Column of(StructField field) {
    String decimal = entry(field, DECIMAL);
    String order = entry(field, DATE_ORDER);
    return new Column(
        field.name(),
        entry(field, UNITS),
        decimal == null ? null : decimal.charAt(0),
        order == null ? null : DateOrder.valueOf(order));
  }

  private static @Nullable String entry(StructField field, String key) {
    return field.metadata().contains(key) ? field.metadata().getString(key) : null;
  }

  StructField toField() {
    MetadataBuilder metadata = new MetadataBuilder();
    if (units != null) {
      metadata.putString(UNITS, units);
    }
    if (decimal != null) {
      metadata.putString(DECIMAL, decimal.toString());
    }
    if (order != null) {
      metadata.putString(DATE_ORDER, order.name());
    }
    return new StructField(name, DataTypes.StringType, true, metadata.build());
  }
}
