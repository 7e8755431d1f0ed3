package dev.whittle.design;

import dev.whittle.table.ReadOptions;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A table that was given a row for each of several values, and how to read it. */
record Stacked(Dataset<Row> table, ReadOptions reading) {}
