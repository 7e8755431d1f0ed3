package dev.whittle.io.csv;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The data source behind {@link CsvFiles}. It is public only so that Spark can make one. */
public final class CsvSource implements TableProvider {
  private static final String PARTS = "parts";
  private static final ObjectMapper JSON = new ObjectMapper();

  static Dataset<Row> load(SparkSession spark, StructType schema, List<TablePart> parts) {
    String json;
    try {
      json = JSON.writeValueAsString(parts);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
    return spark.read().format(CsvSource.class.getName()).schema(schema).option(PARTS, json).load();
  }

  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    throw new UnsupportedOperationException("Use CsvFiles.read");
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    String parts = new CaseInsensitiveStringMap(options).get(PARTS);
    try {
      return new CsvTable(schema, List.of(JSON.readValue(parts, TablePart[].class)));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private record CsvTable(StructType schema, List<TablePart> parts) implements SupportsRead {
    @Override
    public String name() {
      return "csv";
    }

    @Override
    public Set<TableCapability> capabilities() {
      return Set.of(TableCapability.BATCH_READ);
    }

    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
      return new CsvScan(schema, parts);
    }
  }
}
