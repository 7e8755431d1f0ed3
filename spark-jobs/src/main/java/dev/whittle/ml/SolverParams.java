package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.catalog.SolverOptions;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;

/**
 * The settings of the solvers, which seldom need changing.
 *
 * @param <S> the stage itself, which setters return
 */
@Api
public interface SolverParams<S> extends ColumnParams<S> {
  /** The number of functions of time, or of steps in time on a graph at full resolution. */
  default IntParam timeRank() {
    return StageParams.of(this, SolverOptions.TIME_RANK);
  }

  default int getTimeRank() {
    return (Integer) getOrDefault(timeRank());
  }

  default S setTimeRank(int value) {
    return with(timeRank(), value);
  }

  /** At full resolution, whether to keep to one kernel and one variance everywhere. */
  default BooleanParam stationary() {
    return StageParams.of(this, SolverOptions.STATIONARY);
  }

  default boolean getStationary() {
    return (Boolean) getOrDefault(stationary());
  }

  default S setStationary(boolean value) {
    return with(stationary(), value);
  }

  /** At full resolution, how many neighbours a point is conditioned on. */
  default IntParam neighbours() {
    return StageParams.of(this, SolverOptions.NEIGHBOURS);
  }

  default int getNeighbours() {
    return (Integer) getOrDefault(neighbours());
  }

  default S setNeighbours(int value) {
    return with(neighbours(), value);
  }

  /** At full resolution, the most cells to average rows into. */
  default IntParam cells() {
    return StageParams.of(this, SolverOptions.CELLS);
  }

  default int getCells() {
    return (Integer) getOrDefault(cells());
  }

  default S setCells(int value) {
    return with(cells(), value);
  }

  /** Where a reduced-rank model is solved: {@code auto}, {@code driver} or {@code distributed}. */
  default Param<String> solver() {
    return StageParams.of(this, SolverOptions.SOLVER);
  }

  default String getSolver() {
    return getOrDefault(solver());
  }

  default S setSolver(String value) {
    return with(solver(), value);
  }

  /** The most inducing points. */
  default IntParam inducing() {
    return StageParams.of(this, SolverOptions.INDUCING);
  }

  default int getInducing() {
    return (Integer) getOrDefault(inducing());
  }

  default S setInducing(int value) {
    return with(inducing(), value);
  }

  /** The rows of a variational step. */
  default IntParam batchSize() {
    return StageParams.of(this, SolverOptions.BATCH_SIZE);
  }

  default int getBatchSize() {
    return (Integer) getOrDefault(batchSize());
  }

  default S setBatchSize(int value) {
    return with(batchSize(), value);
  }

  /** The most variational steps. */
  default IntParam steps() {
    return StageParams.of(this, SolverOptions.STEPS);
  }

  default int getSteps() {
    return (Integer) getOrDefault(steps());
  }

  default S setSteps(int value) {
    return with(steps(), value);
  }
}
