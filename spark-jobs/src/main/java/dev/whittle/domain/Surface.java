package dev.whittle.domain;

import dev.whittle.space.mesh.Mesh;
import dev.whittle.table.ColumnReader;
import java.util.Optional;
import org.apache.spark.sql.Column;

/** The ability of a domain that lies on a triangle mesh. */
public interface Surface {
  Mesh mesh();

  /** Each row's vertex as an index into the mesh, if the table locates its rows by vertices. */
  Optional<Column> vertices(ColumnReader reader);
}
