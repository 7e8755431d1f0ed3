package dev.whittle.ml;

import dev.whittle.Api;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * The parameters that choose a space, a basis and a kernel, with the meaning of the command-line
 * options of the same names.
 *
 * @param <S> the stage itself, which setters return
 */
@Api
public interface SpaceParams<S> extends ColumnParams<S> {
  default Param<String> space() {
    return new Param<>(this, "space", "the space (default: sphere)");
  }

  default S setSpace(String value) {
    return with(space(), value);
  }

  default Param<String> graph() {
    return new Param<>(this, "graph", "the file of a graph, which implies its space");
  }

  default S setGraph(String value) {
    return with(graph(), value);
  }

  default Param<String> mesh() {
    return new Param<>(this, "mesh", "the file of a mesh, which implies its space");
  }

  default S setMesh(String value) {
    return with(mesh(), value);
  }

  default Param<String> triangles() {
    return new Param<>(
        this, "triangles", "for flows, a table of the filled triangles (default: all)");
  }

  default S setTriangles(String value) {
    return with(triangles(), value);
  }

  default StringArrayParam furtherParameters() {
    return new StringArrayParam(
        this, "furtherParameters", "the parts' own parameters, such as curl-free.variance=2");
  }

  default S setFurtherParameters(String... value) {
    return with(furtherParameters(), value);
  }

  default Param<String> nodes() {
    return new Param<>(this, "nodes", "a table of the graph's nodes, with lon and lat");
  }

  default S setNodes(String value) {
    return with(nodes(), value);
  }

  default Param<String> spectrum() {
    return new Param<>(
        this, "spectrum", "the folder of a stored spectrum, which implies its graph");
  }

  default S setSpectrum(String value) {
    return with(spectrum(), value);
  }

  default Param<String> laplacian() {
    return new Param<>(
        this,
        "laplacian",
        "unnormalized (default) or normalized",
        ParamValidators.inArray(new String[] {"unnormalized", "normalized"}));
  }

  default S setLaplacian(String value) {
    return with(laplacian(), value);
  }

  default Param<String> on() {
    return new Param<>(
        this,
        "on",
        "nodes or segments (default: as the columns suggest)",
        ParamValidators.inArray(new String[] {"nodes", "segments"}));
  }

  default S setOn(String value) {
    return with(on(), value);
  }

  default DoubleParam maxSnap() {
    return new DoubleParam(
        this, "maxSnap", "how many metres a row may lie from a road (default: 250)");
  }

  default S setMaxSnap(double value) {
    return with(maxSnap(), value);
  }

  default Param<String> features() {
    return new Param<>(
        this,
        "features",
        "eigen (default) or random",
        ParamValidators.inArray(new String[] {"eigen", "random"}));
  }

  default S setFeatures(String value) {
    return with(features(), value);
  }

  default IntParam degree() {
    return new IntParam(this, "degree", "the last level of the basis (default on the sphere: 63)");
  }

  default S setDegree(int value) {
    return with(degree(), value);
  }

  default IntParam rank() {
    return new IntParam(this, "rank", "the number of basis functions");
  }

  default S setRank(int value) {
    return with(rank(), value);
  }

  default LongParam seed() {
    return new LongParam(this, "seed", "the seed of random features (default: 0)");
  }

  default S setSeed(long value) {
    return with(seed(), value);
  }

  default DoubleParam nu() {
    return new DoubleParam(this, "nu", "the smoothness; infinity gives the heat kernel");
  }

  default S setNu(double value) {
    return with(nu(), value);
  }

  default DoubleParam lengthscale() {
    return new DoubleParam(this, "lengthscale", "the length scale; in radians on the sphere");
  }

  default S setLengthscale(double value) {
    return with(lengthscale(), value);
  }

  default DoubleParam variance() {
    return new DoubleParam(this, "variance", "the prior variance, averaged over the space");
  }

  default S setVariance(double value) {
    return with(variance(), value);
  }
}
