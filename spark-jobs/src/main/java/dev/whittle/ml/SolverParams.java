package dev.whittle.ml;

import dev.whittle.Api;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;

/**
 * The settings of the solvers, which seldom need changing.
 *
 * @param <S> the stage itself, which setters return
 */
@Api
public interface SolverParams<S> extends ColumnParams<S> {
  default IntParam timeRank() {
    return new IntParam(this, "timeRank", "the number of functions of time (default: 16)");
  }

  default S setTimeRank(int value) {
    return with(timeRank(), value);
  }

  default BooleanParam stationary() {
    return new BooleanParam(
        this, "stationary", "at full resolution, whether to keep to one kernel everywhere");
  }

  default S setStationary(boolean value) {
    return with(stationary(), value);
  }

  default IntParam neighbours() {
    return new IntParam(this, "neighbours", "at full resolution, the cells for each target");
  }

  default S setNeighbours(int value) {
    return with(neighbours(), value);
  }

  default IntParam cells() {
    return new IntParam(this, "cells", "at full resolution, the most cells to average rows into");
  }

  default S setCells(int value) {
    return with(cells(), value);
  }

  default Param<String> solver() {
    return new Param<>(
        this,
        "solver",
        "where a spectral model is solved: auto (by memory; the default), driver or distributed",
        ParamValidators.inArray(new String[] {"auto", "driver", "distributed"}));
  }

  default S setSolver(String value) {
    return with(solver(), value);
  }

  default IntParam inducing() {
    return new IntParam(this, "inducing", "the most inducing points (default: none)");
  }

  default S setInducing(int value) {
    return with(inducing(), value);
  }

  default IntParam batchSize() {
    return new IntParam(this, "batchSize", "the rows of a variational step (default: all)");
  }

  default S setBatchSize(int value) {
    return with(batchSize(), value);
  }

  default IntParam steps() {
    return new IntParam(this, "steps", "the most variational steps (default: 100 passes)");
  }

  default S setSteps(int value) {
    return with(steps(), value);
  }
}
