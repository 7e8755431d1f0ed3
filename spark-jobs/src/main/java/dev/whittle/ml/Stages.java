package dev.whittle.ml;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.inference.Parameter;
import dev.whittle.io.Tables;
import dev.whittle.io.csv.CsvOptions;
import dev.whittle.io.graph.GraphFiles;
import dev.whittle.model.Domain;
import dev.whittle.model.Domains;
import dev.whittle.model.FurtherParameters;
import dev.whittle.model.GraphSource;
import dev.whittle.model.Outputs;
import dev.whittle.model.Reading;
import dev.whittle.model.Role;
import dev.whittle.space.Truncation;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a stage's parameters into what the model package takes. */
final class Stages {
  private static final Logger LOG = LoggerFactory.getLogger(GaussianProcess.class);

  /** In a pipeline, progress goes to Spark's log. */
  static final Progress PROGRESS =
      (level, message) -> {
        if (level == Progress.Level.WARNING) {
          LOG.warn(message);
        } else {
          LOG.info(message);
        }
      };

  private Stages() {}

  static <T> Optional<T> value(Params stage, Param<T> param) {
    return stage.isDefined(param) ? Optional.of(stage.getOrDefault(param)) : Optional.empty();
  }

  static <E extends Enum<E>> E choice(Params stage, Param<String> param, E fallback) {
    return constant(stage, param, fallback.getDeclaringClass()).orElse(fallback);
  }

  private static <E extends Enum<E>> Optional<E> constant(
      Params stage, Param<String> param, Class<E> type) {
    return value(stage, param).map(name -> Enum.valueOf(type, name.toUpperCase(Locale.ROOT)));
  }

  /** Each role's column is the parameter of its name and "Col", if the stage has that set. */
  static Reading reading(ColumnParams<?> stage) {
    Map<Role, String> columns = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      named(stage, role.key() + "Col").ifPresent(name -> columns.put(role, (String) name));
    }
    return new Reading(
        columns, List.of(), (Boolean) value(stage, stage.skipInvalid()).orElse(false));
  }

  /** The hyperparameters that are set. */
  static Map<Parameter, Double> given(SpaceParams<?> stage) {
    Map<Parameter, Double> given = new HashMap<>();
    for (Parameter parameter : Parameter.BASIC) {
      named(stage, parameter.key()).ifPresent(value -> given.put(parameter, (Double) value));
    }
    // A stage's lengths are plain numbers on every space.
    value(stage, stage.furtherParameters())
        .ifPresent(
            settings -> FurtherParameters.addTo(given, List.of(settings), Double::parseDouble));
    return given;
  }

  private static Optional<Object> named(Params stage, String name) {
    return stage.hasParam(name) ? value(stage, stage.getParam(name)) : Optional.empty();
  }

  static Domain domain(SpaceParams<?> stage) {
    GraphSource source =
        new GraphSource(
            value(stage, stage.graph()).orElse(null),
            new GraphFiles.Options(
                value(stage, stage.nodes()).orElse(null),
                CsvOptions.DETECT,
                reading(stage).skipInvalid()),
            value(stage, stage.spectrum()).orElse(null),
            constant(stage, stage.laplacian(), GraphSource.Laplacian.class).orElse(null),
            constant(stage, stage.on(), GraphSource.Support.class).orElse(null),
            (Double) value(stage, stage.maxSnap()).orElse(null));
    return Domains.chosen(
        new Domains.Choice(
            value(stage, stage.space()).orElse(null),
            source,
            value(stage, stage.mesh()).orElse(null),
            value(stage, stage.triangles()).orElse(null)),
        SparkSession::active,
        PROGRESS);
  }

  static Truncation truncation(SpaceParams<?> stage) {
    return new Truncation(
        choice(stage, stage.features(), Truncation.Features.EIGEN),
        (Integer) value(stage, stage.degree()).orElse(null),
        (Integer) value(stage, stage.rank()).orElse(null),
        (Long) value(stage, stage.seed()).orElse(0L));
  }

  static Outputs outputs(PredictionParams<?> stage) {
    Outputs usual = Outputs.DEFAULT;
    return new Outputs(
        value(stage, stage.meanCol()).orElse(usual.mean()),
        value(stage, stage.sdCol()).orElse(usual.sd()),
        value(stage, stage.sdTotalCol()).orElse(usual.sdTotal()),
        (Boolean) value(stage, stage.gradient()).orElse(false));
  }

  /** A schema with new columns, none of which may hide one that is there. */
  static StructType extended(StructType schema, List<StructField> fields) {
    StructType extended = schema;
    for (StructField field : fields) {
      if (Tables.find(extended, field.name()).isPresent()) {
        throw new BadInputException(
            "The output column '%s' exists already. Set another name for it.", field.name());
      }
      extended = extended.add(field);
    }
    return extended;
  }
}
