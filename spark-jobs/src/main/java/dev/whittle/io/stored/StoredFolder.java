package dev.whittle.io.stored;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import dev.whittle.io.JsonFile;
import dev.whittle.io.Locations;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A folder that Whittle stored, as it was at one moment. A JSON file describes it, and names its
 * format and version.
 *
 * @param contents the folder of its files, which a replacement may remove but never changes
 */
public record StoredFolder(ObjectNode description, Path contents) {
  /** The key by which a description that has replaced another names the folder of its files. */
  static final String POINTER = "folder";

  /** A file that is replaced while it is read fails as a damaged one does, but not this often. */
  private static final int ATTEMPTS = 8;

  /** The kinds of stored folder, with the newest version of each. */
  public enum Kind {
    MODEL(2),
    SPECTRUM(2);

    private final int version;

    Kind(int version) {
      this.version = version;
    }

    private String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** The name of the description. */
    public String file() {
      return key() + ".json";
    }

    /** The start of a new description. */
    public ObjectNode heading() {
      return JsonFile.object().put("format", "whittle-" + key()).put("formatVersion", version);
    }

    /** Whether a folder is of this kind. */
    public boolean isIn(Path folder, Configuration hadoop) {
      return holds(folder, file(), hadoop);
    }

    /**
     * Reads the description, if it is of this kind and no newer than this release. Needs no Spark.
     */
    public StoredFolder open(Path folder, Configuration hadoop) {
      for (int attempt = 1; ; attempt++) {
        try {
          return openOnce(folder, hadoop);
        } catch (BadInputException e) {
          if (attempt == ATTEMPTS) {
            throw e;
          }
        }
      }
    }

    /** Reads a folder whole. If it is replaced meanwhile, its successor is read instead. */
    public <T> T read(Path folder, Configuration hadoop, Function<StoredFolder, T> reader) {
      StoredFolder stored = open(folder, hadoop);
      while (true) {
        try {
          return reader.apply(stored);
        } catch (Exception e) {
          StoredFolder now = open(folder, hadoop);
          if (now.contents.equals(stored.contents)) {
            throw e;
          }
          stored = now;
        }
      }
    }

    private StoredFolder openOnce(Path folder, Configuration hadoop) {
      String name = Locations.show(folder);
      Path place =
          find(folder, file(), hadoop)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "%s is not a whittle %s: it has no %s. Check the path.",
                          name, key(), file()));
      ObjectNode json = JsonFile.read(new Path(place, file()), hadoop);
      int stored = json.path("formatVersion").asInt();
      if (!json.path("format").equals(heading().path("format")) || stored < 1) {
        throw new BadInputException(
            "%s/%s does not name the format whittle-%s and its version.", name, file(), key());
      }
      if (stored > version) {
        throw new BadInputException(
            "%s has format version %d, but this release reads up to version %d. Use a newer"
                + " Whittle.",
            name, stored, version);
      }
      Path contents = contents(place, json);
      json.remove(POINTER);
      return new StoredFolder(json, contents);
    }
  }

  static Path contents(Path folder, ObjectNode description) {
    if (!description.has(POINTER)) {
      return folder;
    }
    String name = description.path(POINTER).asText();
    if (!name.matches("data-[0-9a-f-]+")) {
      throw new BadInputException(
          "%s is damaged: '%s' is not one of its folders. Copy it again.",
          Locations.show(folder), name);
    }
    return new Path(folder, name);
  }

  /** The name of a folder's description, if it has one. */
  static Optional<String> description(FileSystem files, Path folder) throws IOException {
    for (Kind kind : Kind.values()) {
      if (files.exists(new Path(folder, kind.file()))) {
        return Optional.of(kind.file());
      }
    }
    return Optional.empty();
  }

  /** Whether a folder has a file of this name. */
  public static boolean holds(Path folder, String file, Configuration hadoop) {
    return find(folder, file, hadoop).isPresent();
  }

  private static Optional<Path> find(Path folder, String file, Configuration hadoop) {
    try {
      FileSystem files = Locations.fileSystem(folder, hadoop);
      Path place = Output.locate(folder, files);
      return files.exists(new Path(place, file)) ? Optional.of(place) : Optional.empty();
    } catch (IOException e) {
      throw new BadInputException(
              "Cannot read %s: %s", Locations.show(folder), Failures.rootMessage(e))
          .because(e);
    }
  }
}
