package dev.whittle.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A folder that Whittle stored, described by a JSON file that names its format and version. */
public final class StoredFolder {
  private StoredFolder() {}

  /** Reads the description, if it is of this format and no newer than this version. */
  public static ObjectNode describe(
      Path folder, String file, String format, int version, Configuration hadoop) {
    String name = Locations.show(folder);
    if (!holds(folder, file, hadoop)) {
      throw new BadInputException(
          "%s is not a %s: it has no %s. Check the path.", name, format.replace('-', ' '), file);
    }
    ObjectNode json = JsonFile.read(new Path(folder, file), hadoop);
    int stored = json.path("formatVersion").asInt();
    if (!format.equals(json.path("format").asText()) || stored < 1) {
      throw new BadInputException(
          "%s/%s does not name the format %s and its version.", name, file, format);
    }
    if (stored > version) {
      throw new BadInputException(
          "%s has format version %d, but this release reads up to version %d. Use a newer Whittle.",
          name, stored, version);
    }
    return json;
  }

  /** Whether a folder has a file of this name. */
  public static boolean holds(Path folder, String file, Configuration hadoop) {
    try {
      Output.recover(folder, hadoop);
      return Locations.fileSystem(folder, hadoop).exists(new Path(folder, file));
    } catch (IOException e) {
      throw new BadInputException(
              "Cannot read %s: %s", Locations.show(folder), Failures.rootMessage(e))
          .because(e);
    }
  }
}
