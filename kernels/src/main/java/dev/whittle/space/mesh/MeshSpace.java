package dev.whittle.space.mesh;

import dev.whittle.space.Basis;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.nodal.NodeSpace;
import java.util.random.RandomGenerator;

/** A mesh as a space, with functions that are linear on each face. A point is (face, u, v). */
public record MeshSpace(Mesh mesh) implements Space {
  /** The finite space of the vertices. */
  public NodeSpace vertices() {
    return new NodeSpace(FiniteElements.laplacian(mesh), FiniteElements.masses(mesh), 2);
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
    return new MeshBasis(this, atVertices.portable());
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return mesh.randomPoints(count, random);
  }

  @Override
  public void check(Points points, int i) {
    mesh.check(points, i);
  }
}
