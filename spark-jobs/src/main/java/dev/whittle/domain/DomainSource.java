package dev.whittle.domain;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Progress;
import dev.whittle.option.Option;
import dev.whittle.option.Options;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/**
 * One kind of domain that comes from files. The registry has an entry for each.
 *
 * @param names the values of {@code --space} that ask for it
 * @param implied the option that asks for it without {@code --space}, if one does
 * @param options the options of the space that it takes
 */
public record DomainSource(
    List<String> names,
    Optional<Option<String>> implied,
    List<Option<?>> options,
    Opener opener,
    Restorer restorer) {

  /**
   * What a domain is opened with.
   *
   * @param name one of the source's names
   * @param spark may still be starting, so a domain asks for it as late as it can
   */
  public record Request(
      String name,
      Options options,
      Supplier<SparkSession> spark,
      Configuration hadoop,
      Progress progress) {}

  /** Reads a user's files. */
  @FunctionalInterface
  public interface Opener {
    Domain open(Request request);
  }

  /** Reads what {@link Domain#save} wrote. */
  @FunctionalInterface
  public interface Restorer {
    Domain restore(JsonNode description, Path folder, SparkSession spark);
  }
}
