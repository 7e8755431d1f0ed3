package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.Internal;
import dev.whittle.catalog.LocationOptions;
import dev.whittle.catalog.RowOptions;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * The parameters that locate a row. Unset columns are found by their usual spellings.
 *
 * <p>In every stage, a setter throws {@link dev.whittle.BadInputException} for a value outside its
 * parameter's range, and a getter throws {@link java.util.NoSuchElementException} if its parameter
 * is not set and has no default. {@code explainParams()} lists the ranges and the defaults.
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

  /** The column of longitudes, in degrees east. */
  default Param<String> lonCol() {
    return StageParams.of(this, LocationOptions.LON);
  }

  default String getLonCol() {
    return getOrDefault(lonCol());
  }

  default S setLonCol(String value) {
    return with(lonCol(), value);
  }

  /** The column of latitudes, in degrees north. */
  default Param<String> latCol() {
    return StageParams.of(this, LocationOptions.LAT);
  }

  default String getLatCol() {
    return getOrDefault(latCol());
  }

  default S setLatCol(String value) {
    return with(latCol(), value);
  }

  /** The column of node ids, or of a mesh's vertices from 0. */
  default Param<String> nodeCol() {
    return StageParams.of(this, LocationOptions.NODE);
  }

  default String getNodeCol() {
    return getOrDefault(nodeCol());
  }

  default S setNodeCol(String value) {
    return with(nodeCol(), value);
  }

  /** The column of the node at one end of a segment. */
  default Param<String> sourceCol() {
    return StageParams.of(this, LocationOptions.SOURCE);
  }

  default String getSourceCol() {
    return getOrDefault(sourceCol());
  }

  default S setSourceCol(String value) {
    return with(sourceCol(), value);
  }

  /** The column of the node at its other end. */
  default Param<String> targetCol() {
    return StageParams.of(this, LocationOptions.TARGET);
  }

  default String getTargetCol() {
    return getOrDefault(targetCol());
  }

  default S setTargetCol(String value) {
    return with(targetCol(), value);
  }

  /** The column of segments, by the edge list's ids. */
  default Param<String> edgeCol() {
    return StageParams.of(this, LocationOptions.EDGE);
  }

  default String getEdgeCol() {
    return getOrDefault(edgeCol());
  }

  default S setEdgeCol(String value) {
    return with(edgeCol(), value);
  }

  /** A point's d columns with commas between, or one column of arrays or vectors of length d. */
  default Param<String> coordinatesCol() {
    return StageParams.of(this, LocationOptions.COORDINATES);
  }

  default String getCoordinatesCol() {
    return getOrDefault(coordinatesCol());
  }

  default S setCoordinatesCol(String value) {
    return with(coordinatesCol(), value);
  }

  /** The column of each probe's heading, or each value's direction, in degrees east of north. */
  default Param<String> bearingCol() {
    return StageParams.of(this, LocationOptions.BEARING);
  }

  default String getBearingCol() {
    return getOrDefault(bearingCol());
  }

  default S setBearingCol(String value) {
    return with(bearingCol(), value);
  }

  /** Whether an impossible row is passed over, or stops the job. */
  default BooleanParam skipInvalid() {
    return StageParams.of(this, RowOptions.SKIP_INVALID);
  }

  default boolean getSkipInvalid() {
    return (Boolean) getOrDefault(skipInvalid());
  }

  default S setSkipInvalid(boolean value) {
    return with(skipInvalid(), value);
  }

  /** Numbers that mean missing. */
  default DoubleArrayParam fillValues() {
    return StageParams.of(this, RowOptions.FILL);
  }

  default double[] getFillValues() {
    return getOrDefault(fillValues());
  }

  default S setFillValues(double... value) {
    return with(fillValues(), value);
  }

  /** The column that tells parallel roads of a directed graph apart. */
  default Param<String> keyCol() {
    return StageParams.of(this, LocationOptions.KEY);
  }

  default String getKeyCol() {
    return getOrDefault(keyCol());
  }

  default S setKeyCol(String value) {
    return with(keyCol(), value);
  }

  /** The column of OpenStreetMap way ids. */
  default Param<String> wayCol() {
    return StageParams.of(this, LocationOptions.WAY);
  }

  default String getWayCol() {
    return getOrDefault(wayCol());
  }

  default S setWayCol(String value) {
    return with(wayCol(), value);
  }
}
