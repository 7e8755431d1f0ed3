package dev.whittle.io.netcdf;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.whittle.BadInputException;
import dev.whittle.io.Listing;
import dev.whittle.io.Locations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Spark data source "netcdf". Its options are {@code variable} and {@code select}, such as
 * {@code time=0,depth=2}. A path is a file, a folder or a glob.
 */
public final class NetcdfSource implements TableProvider, DataSourceRegister {
  /** The option by which {@link NetcdfFiles} hands over headers that it has already read. */
  static final String PLAN = "whittle.plan";

  private static final Logger LOG = LoggerFactory.getLogger(NetcdfSource.class);
  private static final ObjectMapper JSON = new ObjectMapper();

  /** All that a scan needs to know. */
  record Plan(NetcdfOptions options, List<Survey.Part> parts) {}

  /** Spark asks one instance for the schema and then for the table. */
  private @Nullable Survey inferred;

  @Override
  public String shortName() {
    return "netcdf";
  }

  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = survey(options);
    return inferred.schema();
  }

  @Override
  public Table getTable(
      StructType schema, Transform[] partitioning, Map<String, String> properties) {
    CaseInsensitiveStringMap options = new CaseInsensitiveStringMap(properties);
    if (options.containsKey(PLAN)) {
      return new NetcdfTable(schema, decode(options.get(PLAN), Plan.class));
    }
    Survey survey = inferred != null ? inferred : survey(options);
    inferred = null;
    return new NetcdfTable(schema, new Plan(survey.options(), survey.parts()));
  }

  static String encode(Survey survey) {
    try {
      return JSON.writeValueAsString(new Plan(survey.options(), survey.parts()));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static <T> T decode(String json, Class<T> type) {
    try {
      return JSON.readValue(json, type);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Survey survey(CaseInsensitiveStringMap options) {
    Configuration conf = SparkSession.active().sessionState().newHadoopConf();
    List<String> paths =
        new ArrayList<>(List.of(decode(options.getOrDefault("paths", "[]"), String[].class)));
    if (options.containsKey("path")) {
      paths.add(options.get("path"));
    }
    List<FileStatus> files =
        paths.stream().flatMap(path -> list(Locations.resolve(path, conf), conf).stream()).toList();
    NetcdfOptions chosen =
        new NetcdfOptions(
            options.get("variable"), selection(options.getOrDefault("select", "")), false);
    return new Survey(files, conf, chosen, (level, message) -> LOG.warn("{}", message));
  }

  private static Map<String, Integer> selection(String text) {
    Map<String, Integer> select = new HashMap<>();
    for (String pair : text.isBlank() ? new String[0] : text.split(",", -1)) {
      Matcher match = Pattern.compile("\\s*(.+?)\\s*=\\s*(\\d{1,9})\\s*").matcher(pair);
      if (!match.matches() || select.put(match.group(1), Integer.valueOf(match.group(2))) != null) {
        throw new BadInputException(
            "The option select is \"%s\". Give DIM=INDEX once for each dimension, as in"
                + " time=0,depth=2.",
            text);
      }
    }
    return select;
  }

  private static List<FileStatus> list(Path pattern, Configuration conf) {
    try {
      FileSystem system = Locations.fileSystem(pattern, conf);
      List<FileStatus> matches = Listing.matches(system, pattern);
      if (matches.isEmpty()) {
        throw new BadInputException("No file matches %s. Check the path.", pattern);
      }
      List<FileStatus> files = new ArrayList<>();
      for (FileStatus match : matches) {
        files.addAll(
            match.isDirectory() ? Listing.visible(system, match.getPath()) : List.of(match));
      }
      return files.stream().filter(FileStatus::isFile).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot list " + pattern, e);
    }
  }

  private record NetcdfTable(StructType schema, Plan plan) implements SupportsRead {
    @Override
    public String name() {
      return "netcdf " + plan.options().variable();
    }

    @Override
    public Set<TableCapability> capabilities() {
      return Set.of(TableCapability.BATCH_READ);
    }

    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
      return new SupportsPushDownRequiredColumns() {
        private StructType required = schema;

        @Override
        public void pruneColumns(StructType columns) {
          required = columns;
        }

        @Override
        public Scan build() {
          return new NetcdfScan(required, plan);
        }
      };
    }
  }
}
