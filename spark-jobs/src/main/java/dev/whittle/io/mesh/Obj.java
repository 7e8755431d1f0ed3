package dev.whittle.io.mesh;

/** Wavefront OBJ. Only vertices and faces matter, and no other file is opened. */
final class Obj {
  private Obj() {}

  static Polygons read(Cursor cursor) {
    Polygons polygons = new Polygons();
    while (cursor.hasWord()) {
      String keyword = cursor.word();
      if (keyword.equals("v")) {
        cursor.vertexInto(polygons);
      } else if (keyword.equals("f")) {
        while (cursor.hasWordOnLine()) {
          // A corner is vertex/texture/normal. Vertices count from 1, or back from the latest.
          String corner = cursor.word();
          int slash = corner.indexOf('/');
          int index = cursor.integer(slash < 0 ? corner : corner.substring(0, slash));
          polygons.corner(index < 0 ? polygons.vertexCount() + index : index - 1);
        }
        polygons.endFace();
      }
      cursor.skipLine();
    }
    return polygons;
  }
}
