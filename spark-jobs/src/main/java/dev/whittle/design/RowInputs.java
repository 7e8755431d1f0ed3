package dev.whittle.design;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;
import static org.apache.spark.sql.functions.pow;
import static org.apache.spark.sql.functions.signum;
import static org.apache.spark.sql.functions.sqrt;

import dev.whittle.BadInputException;
import dev.whittle.catalog.Family;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Layout;
import dev.whittle.distributed.Rows;
import dev.whittle.domain.Domain;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import dev.whittle.table.TimeParts;
import dev.whittle.table.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** The numbers that a model reads from each row of a table. They follow from its schema alone. */
public record RowInputs(ColumnReader reader, Domain domain, Design design) {

  /** The numbers of a target: its coordinates, the terms, any offset, and some extras. */
  public Numbers ofTargets(List<Input> extras) {
    List<Input> inputs = coordinates(false);
    int coordinates = inputs.size();
    inputs.addAll(trend());
    inputs.addAll(extras);
    return new Numbers(
        inputs,
        new Layout(
            inputs.stream().map(Input::range).toList(),
            coordinates,
            inputs.size() - coordinates,
            false,
            false,
            false,
            reader.skipsInvalid()));
  }

  /** Some inputs, and what each means. */
  public record Numbers(List<Input> inputs, Layout layout) {
    public Rows of(Dataset<Row> table) {
      return new Rows(table, inputs, layout);
    }
  }

  /**
   * On a network, each row's node or segment as an index. It is null, NaN or out of range if there
   * is none.
   */
  Column site() {
    return domain.locate(reader).coordinates().get(0).values();
  }

  /**
   * What a belief needs of each target: its squared error, and then anything that a blend needs.
   *
   * @param typical the squared error of a target that states none
   * @param observed whether the targets are held-out observations
   */
  public List<Input> errors(double typical, boolean observed) {
    BlendColumns blended = new BlendColumns(this);
    Input.Range range =
        new Input.Range(
            design.columns().getOrDefault(Role.ERROR, Role.ERROR.key()),
            0,
            Double.MAX_VALUE,
            "is not a standard deviation");
    Input squared =
        design.blend().weighed()
            ? new Input(abs(blended.squaredError()), range)
            : reader
                .find(Role.ERROR)
                .filter(error -> design.columns().containsKey(Role.ERROR))
                .map(error -> pow(reader.measure(Role.ERROR, error), 2))
                .map(
                    stated -> new Input(coalesce(nanvl(stated, lit(typical)), lit(typical)), range))
                .orElseGet(() -> Input.constant(typical, range));
    return Stream.concat(
            Stream.of(squared),
            design.blend().adjusts() ? blended.ofTargets(observed).stream() : Stream.empty())
        .toList();
  }

  Input error() {
    Family family = design.response().family();
    if (!family.hasNoise()) {
      throw new BadInputException("--likelihood %s takes no --error. Leave it out.", family.key());
    }
    String why = "as a standard deviation must be";
    if (design.blend().weighed()) {
      Column squared = new BlendColumns(this).squaredError();
      return new Input(
          signum(squared).multiply(sqrt(abs(squared))),
          Input.Range.positive(design.columns().getOrDefault(Role.ERROR, Role.ERROR.key()), why));
    }
    StructField error = reader.require(Role.ERROR);
    return reader.measure(Role.ERROR, error, Input.Range.positive(error.name(), why));
  }

  List<Input> coordinates(boolean observed) {
    List<Input> inputs = new ArrayList<>(domain.locate(reader).coordinates());
    if (design.hasDerivatives()) {
      inputs.add(new Input(Derivatives.order(reader), Input.Range.any(Role.DERIVATIVES.key())));
    }
    Timeline timeline = design.timeline();
    TimeParts parts = design.parts();
    if (parts != null) {
      inputs.addAll(parts.moment(reader, timeline, observed));
    } else if (timeline != null) {
      inputs.add(timeline.input(reader, observed));
    }
    return inputs;
  }

  /** The terms, and then any offset. */
  List<Input> trend() {
    List<Input> inputs = new ArrayList<>();
    if (design.hasConstantTerm()) {
      inputs.add(
          new Input(
              Derivatives.order(reader).equalTo(0).cast(DataTypes.DoubleType),
              Input.Range.any(Role.DERIVATIVES.key())));
    }
    inputs.addAll(new CovariateSources(this).inputs());
    if (design.hasOffset()) {
      StructField offset =
          reader
              .find(Role.OFFSET)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "The input has no column '%s', the model's offset. Give --offset one of:"
                              + " %s. For targets, --set or --first-guess gives it too.",
                          design.columns().getOrDefault(Role.OFFSET, Role.OFFSET.key()),
                          String.join(", ", reader.schema().fieldNames())));
      inputs.add(reader.measure(Role.OFFSET, offset, design.response().guesses(offset.name())));
    }
    return inputs;
  }
}
