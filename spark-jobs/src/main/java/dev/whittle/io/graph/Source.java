package dev.whittle.io.graph;

import dev.whittle.io.FileStreams;
import dev.whittle.io.Locations;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** One file, which a reader may open more than once. */
record Source(Configuration hadoop, Path path) {
  InputStream open() throws IOException {
    return FileStreams.open(hadoop, path);
  }

  String name() {
    return Locations.show(path);
  }

  /** The bytes of the file beside it that has another extension, in either letter case. */
  Optional<byte[]> sibling(String extension) throws IOException {
    for (String spelling : List.of(extension, extension.toUpperCase(Locale.ROOT))) {
      Path other =
          Locations.child(
              path.getParent(), path.getName().replaceFirst("\\.[^.]*$", "") + "." + spelling);
      if (Locations.fileSystem(other, hadoop).exists(other)) {
        try (InputStream in = FileStreams.open(hadoop, other)) {
          return Optional.of(in.readAllBytes());
        }
      }
    }
    return Optional.empty();
  }
}
