package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.catalog.SpaceOptions;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * The parameters that choose a space, a basis and a kernel. With the eigenpairs (λ, φ) of the
 * Laplacian on a space of dimension d,
 *
 * <pre>k(x, x') ∝ Σ (2ν/κ² + λ)^(−ν − d/2) φ(x) φ(x')</pre>
 *
 * @param <S> the stage itself, which setters return
 */
@Api
public interface SpaceParams<S> extends ColumnParams<S> {
  /** The space, such as {@code sphere}, {@code so:3} or {@code torus:2}. */
  default Param<String> space() {
    return StageParams.of(this, SpaceOptions.SPACE);
  }

  default String getSpace() {
    return getOrDefault(space());
  }

  default S setSpace(String value) {
    return with(space(), value);
  }

  /** The file of a graph, which implies its space. */
  default Param<String> graph() {
    return StageParams.of(this, SpaceOptions.GRAPH);
  }

  default String getGraph() {
    return getOrDefault(graph());
  }

  default S setGraph(String value) {
    return with(graph(), value);
  }

  /** The file of a mesh, which implies its space. */
  default Param<String> mesh() {
    return StageParams.of(this, SpaceOptions.MESH);
  }

  default String getMesh() {
    return getOrDefault(mesh());
  }

  default S setMesh(String value) {
    return with(mesh(), value);
  }

  /** For flows, a table of the filled triangles. */
  default Param<String> triangles() {
    return StageParams.of(this, SpaceOptions.TRIANGLES);
  }

  default String getTriangles() {
    return getOrDefault(triangles());
  }

  default S setTriangles(String value) {
    return with(triangles(), value);
  }

  /** The hyperparameters of a model's parts, such as {@code curl-free.variance=2}. */
  default StringArrayParam furtherParameters() {
    return StageParams.of(this, KernelOptions.PARAMETER);
  }

  default String[] getFurtherParameters() {
    return getOrDefault(furtherParameters());
  }

  default S setFurtherParameters(String... value) {
    return with(furtherParameters(), value);
  }

  /** A table of the graph's nodes, with lon and lat. */
  default Param<String> nodes() {
    return StageParams.of(this, SpaceOptions.NODES);
  }

  default String getNodes() {
    return getOrDefault(nodes());
  }

  default S setNodes(String value) {
    return with(nodes(), value);
  }

  /** The folder of a stored spectrum, which implies its graph or mesh. */
  default Param<String> spectrum() {
    return StageParams.of(this, SpaceOptions.SPECTRUM);
  }

  default String getSpectrum() {
    return getOrDefault(spectrum());
  }

  default S setSpectrum(String value) {
    return with(spectrum(), value);
  }

  /** {@code unnormalized} for D − W, or {@code normalized} for D^(−1/2) (D − W) D^(−1/2). */
  default Param<String> laplacian() {
    return StageParams.of(this, SpaceOptions.LAPLACIAN);
  }

  default String getLaplacian() {
    return getOrDefault(laplacian());
  }

  default S setLaplacian(String value) {
    return with(laplacian(), value);
  }

  /** Whether the field lives on a graph's {@code nodes} or its {@code segments}. */
  default Param<String> on() {
    return StageParams.of(this, SpaceOptions.ON);
  }

  default String getOn() {
    return getOrDefault(on());
  }

  default S setOn(String value) {
    return with(on(), value);
  }

  /** How many metres a row may lie from a road, or how far from a mesh in its own units. */
  default DoubleParam maxSnap() {
    return StageParams.of(this, SpaceOptions.MAX_SNAP);
  }

  default double getMaxSnap() {
    return (Double) getOrDefault(maxSnap());
  }

  default S setMaxSnap(double value) {
    return with(maxSnap(), value);
  }

  /** {@code eigen} for eigenfunctions, or {@code random} for random Fourier features. */
  default Param<String> features() {
    return StageParams.of(this, BasisOptions.FEATURES);
  }

  default String getFeatures() {
    return getOrDefault(features());
  }

  default S setFeatures(String value) {
    return with(features(), value);
  }

  /** The last level of the basis. On the sphere, degree L gives (L + 1)² functions. */
  default IntParam degree() {
    return StageParams.of(this, BasisOptions.DEGREE);
  }

  default int getDegree() {
    return (Integer) getOrDefault(degree());
  }

  default S setDegree(int value) {
    return with(degree(), value);
  }

  /** The number of basis functions. */
  default IntParam rank() {
    return StageParams.of(this, BasisOptions.RANK);
  }

  default int getRank() {
    return (Integer) getOrDefault(rank());
  }

  default S setRank(int value) {
    return with(rank(), value);
  }

  /** The seed of random features. */
  default LongParam seed() {
    return StageParams.of(this, BasisOptions.SEED);
  }

  default long getSeed() {
    return (Long) getOrDefault(seed());
  }

  default S setSeed(long value) {
    return with(seed(), value);
  }

  /** The smoothness ν. Infinity gives the heat kernel, with weights exp(−κ²λ/2). */
  default DoubleParam nu() {
    return StageParams.of(this, KernelOptions.NU);
  }

  default double getNu() {
    return (Double) getOrDefault(nu());
  }

  default S setNu(double value) {
    return with(nu(), value);
  }

  /** The length scale κ, in radians on the sphere. */
  default DoubleParam lengthscale() {
    return StageParams.of(this, KernelOptions.LENGTHSCALE);
  }

  default double getLengthscale() {
    return (Double) getOrDefault(lengthscale());
  }

  default S setLengthscale(double value) {
    return with(lengthscale(), value);
  }

  /** The average of k(x, x) over the space. */
  default DoubleParam variance() {
    return StageParams.of(this, KernelOptions.VARIANCE);
  }

  default double getVariance() {
    return (Double) getOrDefault(variance());
  }

  default S setVariance(double value) {
    return with(variance(), value);
  }

  /** Whether each direction of each road has a value of its own. */
  default BooleanParam directed() {
    return StageParams.of(this, SpaceOptions.DIRECTED);
  }

  default boolean getDirected() {
    return (Boolean) getOrDefault(directed());
  }

  default S setDirected(boolean value) {
    return with(directed(), value);
  }

  /** How strongly a road's two directions are coupled. Unset, a fit learns it. */
  default DoubleParam opposite() {
    return StageParams.of(this, SpaceOptions.OPPOSITE);
  }

  default double getOpposite() {
    return (Double) getOrDefault(opposite());
  }

  default S setOpposite(double value) {
    return with(opposite(), value);
  }

  /** The graph's columns, each as ROLE=COL, such as {@code length=cost}. */
  default StringArrayParam edgeColumns() {
    return StageParams.of(this, SpaceOptions.EDGE_COLUMNS);
  }

  default String[] getEdgeColumns() {
    return getOrDefault(edgeColumns());
  }

  default S setEdgeColumns(String... value) {
    return with(edgeColumns(), value);
  }

  /** Whether a graph that is a matrix holds {@code weights} or {@code distances}. */
  default Param<String> matrix() {
    return StageParams.of(this, SpaceOptions.MATRIX);
  }

  default String getMatrix() {
    return getOrDefault(matrix());
  }

  default S setMatrix(String value) {
    return with(matrix(), value);
  }

  /** The coordinate system of the graph's file, such as {@code EPSG:32632}. */
  default Param<String> crs() {
    return StageParams.of(this, SpaceOptions.CRS);
  }

  default String getCrs() {
    return getOrDefault(crs());
  }

  default S setCrs(String value) {
    return with(crs(), value);
  }

  /** The GeoPackage's layer of roads. */
  default Param<String> layer() {
    return StageParams.of(this, SpaceOptions.LAYER);
  }

  default String getLayer() {
    return getOrDefault(layer());
  }

  default S setLayer(String value) {
    return with(layer(), value);
  }
}
