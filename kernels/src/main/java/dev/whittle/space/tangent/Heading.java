package dev.whittle.space.tangent;

import dev.whittle.space.Points;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** A place and a unit tangent vector there. At a pole, the longitude says which way north is. */
record Heading(Vector3D place, Vector3D along) {
  static Heading of(Points points, int i) {
    double longitude = Math.toRadians(points.get(i, 0) % 360);
    double bearing = Math.toRadians(points.get(i, 2) % 360);
    Vector3D place = new Vector3D(longitude, Math.toRadians(points.get(i, 1)));
    Vector3D east = new Vector3D(-Math.sin(longitude), Math.cos(longitude), 0);
    return new Heading(
        place, new Vector3D(Math.sin(bearing), east, Math.cos(bearing), place.crossProduct(east)));
  }

  /**
   * The direction in which to differentiate a potential: part 0 is divergence-free, 1 curl-free.
   */
  Vector3D direction(int part) {
    return part == 0 ? along.crossProduct(place) : along;
  }
}
