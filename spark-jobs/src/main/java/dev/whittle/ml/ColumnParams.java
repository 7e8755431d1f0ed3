package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.Internal;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * The parameters that locate a row. Unset columns are found by their usual spellings.
 *
 * <p>MLlib identifies a parameter by its stage and its name, so each getter can make a new one.
 *
 * @param <S> the stage itself, which setters return
 */
@Api
public interface ColumnParams<S> extends Params {
  /** Sets a parameter, and returns this stage. */
  @SuppressWarnings("unchecked")
  @Internal
  default <T> S with(Param<T> param, T value) {
    return (S) set(param, value);
  }

  default Param<String> lonCol() {
    return new Param<>(this, "lonCol", "the column of longitudes, in degrees");
  }

  default S setLonCol(String value) {
    return with(lonCol(), value);
  }

  default Param<String> latCol() {
    return new Param<>(this, "latCol", "the column of latitudes, in degrees");
  }

  default S setLatCol(String value) {
    return with(latCol(), value);
  }

  default Param<String> nodeCol() {
    return new Param<>(this, "nodeCol", "the column of node ids");
  }

  default S setNodeCol(String value) {
    return with(nodeCol(), value);
  }

  default Param<String> sourceCol() {
    return new Param<>(this, "sourceCol", "the column of the node at one end of a segment");
  }

  default S setSourceCol(String value) {
    return with(sourceCol(), value);
  }

  default Param<String> targetCol() {
    return new Param<>(this, "targetCol", "the column of the node at its other end");
  }

  default S setTargetCol(String value) {
    return with(targetCol(), value);
  }

  default Param<String> edgeCol() {
    return new Param<>(this, "edgeCol", "the column of segments, by the edge list's ids");
  }

  default S setEdgeCol(String value) {
    return with(edgeCol(), value);
  }

  default Param<String> coordinatesCol() {
    return new Param<>(
        this,
        "coordinatesCol",
        "a point's columns, with commas between, or one of arrays or vectors");
  }

  default S setCoordinatesCol(String value) {
    return with(coordinatesCol(), value);
  }

  default Param<String> bearingCol() {
    return new Param<>(
        this, "bearingCol", "the column of each value's direction, in degrees east of north");
  }

  default S setBearingCol(String value) {
    return with(bearingCol(), value);
  }

  default BooleanParam skipInvalid() {
    return new BooleanParam(
        this, "skipInvalid", "whether to pass over impossible rows (default: false)");
  }

  default S setSkipInvalid(boolean value) {
    return with(skipInvalid(), value);
  }
}
