package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.catalog.BlendOptions;
import dev.whittle.catalog.ObservationOptions;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * The parameters that blend platforms and a first guess on the globe.
 *
 * @param <S> the stage itself, which setters return
 */
@Api
public interface BlendParams<S> extends ColumnParams<S> {
  /** The column of each row's platform, which gets a bias and an error of its own. */
  default Param<String> platformCol() {
    return StageParams.of(this, ObservationOptions.PLATFORM);
  }

  default String getPlatformCol() {
    return getOrDefault(platformCol());
  }

  default S setPlatformCol(String value) {
    return with(platformCol(), value);
  }

  /** The platform that is taken to have no bias. */
  default Param<String> reference() {
    return StageParams.of(this, BlendOptions.REFERENCE);
  }

  default String getReference() {
    return getOrDefault(reference());
  }

  default S setReference(String value) {
    return with(reference(), value);
  }

  /** The path of a gridded NetCDF field, or of an earlier model, to start from. */
  default Param<String> firstGuess() {
    return StageParams.of(this, BlendOptions.FIRST_GUESS);
  }

  default String getFirstGuess() {
    return getOrDefault(firstGuess());
  }

  default S setFirstGuess(String value) {
    return with(firstGuess(), value);
  }

  /** The variable of that file. */
  default Param<String> guessVariable() {
    return StageParams.of(this, BlendOptions.GUESS_VARIABLE);
  }

  default String getGuessVariable() {
    return getOrDefault(guessVariable());
  }

  default S setGuessVariable(String value) {
    return with(guessVariable(), value);
  }

  /** Indices along dimensions of that file, each as DIM=INDEX. */
  default StringArrayParam guessSelect() {
    return StageParams.of(this, BlendOptions.GUESS_SELECT);
  }

  default String[] getGuessSelect() {
    return getOrDefault(guessSelect());
  }

  default S setGuessSelect(String... value) {
    return with(guessSelect(), value);
  }

  /** The sds from its neighbours beyond which a row is set aside, or {@code none}. */
  default Param<String> check() {
    return StageParams.of(this, BlendOptions.CHECK);
  }

  default String getCheck() {
    return getOrDefault(check());
  }

  default S setCheck(String value) {
    return with(check(), value);
  }
}
