package dev.whittle.space.mesh;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import dev.whittle.space.nodal.NodeSpace;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** A mesh as a space, with functions that are linear on each face. A point is (face, u, v). */
public record MeshSpace(Mesh mesh) implements Space {
  /** The finite space of the vertices. */
  public NodeSpace vertices() {
    return new NodeSpace(mesh.laplacian(), mesh.masses(), 2);
  }

  @Override
  public int coordinates() {
    return 3;
  }

  @Override
  public int maxLevels() {
    return mesh.vertexCount();
  }

  @Override
  public Levels levels(int count) {
    return mesh.levels(count);
  }

  @Override
  public Basis basis(Truncation truncation) {
    return onFaces(vertices().basis(truncation));
  }

  /** Extends a basis of the {@link #vertices} to the faces. */
  public Basis onFaces(Basis atVertices) {
    return new Linear(this, atVertices.portable());
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return mesh.randomPoints(count, random);
  }

  @Override
  public void check(Points points, int i) {
    mesh.check(points, i);
  }

  private record Linear(MeshSpace space, Basis atVertices) implements Basis {
    @Override
    public Matrix features(Points points) {
      space.check(points);
      Matrix first = atCorner(points, 0);
      Matrix second = atCorner(points, 1);
      Matrix third = atCorner(points, 2);
      return Matrix.tabulate(
          size(),
          points.count(),
          (j, i) ->
              (1 - points.get(i, 1) - points.get(i, 2)) * first.get(j, i)
                  + points.get(i, 1) * second.get(j, i)
                  + points.get(i, 2) * third.get(j, i));
    }

    private Matrix atCorner(Points points, int corner) {
      double[] vertices = new double[points.count()];
      Arrays.setAll(vertices, i -> space.mesh.corner((int) points.get(i, 0), corner));
      return atVertices.features(new Points(1, vertices));
    }

    @Override
    public int size() {
      return atVertices.size();
    }

    @Override
    public Spectrum spectrum() {
      return atVertices.spectrum();
    }

    @Override
    public int[] levels() {
      return atVertices.levels();
    }

    @Override
    public Truncation truncation() {
      return atVertices.truncation();
    }

    @Override
    public Spectrum omitted() {
      return atVertices.omitted();
    }

    @Override
    public String description() {
      return atVertices.description();
    }
  }
}
