package dev.whittle.io.stored;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.Failures;
import dev.whittle.io.JsonFile;
import dev.whittle.io.Locations;
import dev.whittle.io.input.InputFiles;
import dev.whittle.space.NamedArrays;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutputTest {
  private static final Configuration HADOOP = FaultyFiles.settings();
  private static final StoredFolder.Kind MODEL = StoredFolder.Kind.MODEL;

  @TempDir java.nio.file.Path folder;

  /** The things that commands write. Each holds one word in several places. */
  enum Shape {
    FILE,
    TABLE,
    MODEL
  }

  @AfterEach
  void mend() {
    FaultyFiles.STEPS.set(Integer.MAX_VALUE);
    FaultyFiles.failure = FaultyFiles.Killed::new;
  }

  private static void put(Path file, String word) throws IOException {
    try (OutputStream out = Locations.fileSystem(file, HADOOP).create(file)) {
      out.write(word.getBytes(StandardCharsets.UTF_8));
    }
  }

  private static void write(Shape shape, String path, String word) {
    Output.claim(path, true, List.of(), HADOOP)
        .write(
            staged -> {
              if (shape == Shape.FILE) {
                put(staged, word);
              } else if (shape == Shape.TABLE) {
                for (String name :
                    List.of("a-" + word + ".csv", "b-" + word + ".csv", "_SUCCESS")) {
                  put(new Path(staged, name), word);
                }
              } else {
                put(new Path(staged, "arrays"), word);
                put(new Path(staged, "tiles/0"), word);
                JsonFile.write(
                    MODEL.heading().put("word", word), new Path(staged, MODEL.file()), HADOOP);
              }
            });
  }

  /** The word, which must be the same in all its places; or "none". */
  private static String read(Shape shape, String path) {
    List<String> words;
    if (shape == Shape.MODEL && !MODEL.isIn(new Path(path), HADOOP)) {
      return "none";
    } else if (shape == Shape.MODEL) {
      words =
          MODEL.read(
              new Path(path),
              HADOOP,
              stored ->
                  List.of(
                      stored.description().get("word").asText(),
                      Locations.readText(new Path(stored.contents(), "arrays"), HADOOP),
                      Locations.readText(new Path(stored.contents(), "tiles/0"), HADOOP)));
    } else {
      try {
        words =
            InputFiles.find(path, HADOOP, Progress.SILENT).paths().stream()
                .map(file -> Locations.readText(file, HADOOP))
                .toList();
      } catch (BadInputException absent) {
        return "none";
      }
      assertThat(words).hasSize(shape == Shape.FILE ? 1 : 2);
    }
    assertThat(words).containsOnly(words.get(0));
    return words.get(0);
  }

  private static List<String> filesIn(java.nio.file.Path place) throws IOException {
    try (Stream<java.nio.file.Path> all = Files.walk(place)) {
      return all.filter(Files::isRegularFile).map(Object::toString).toList();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "file,FILE",
    "file,TABLE",
    "file,MODEL",
    "objects,FILE",
    "objects,TABLE",
    "objects,MODEL"
  })
  void aWriterThatDiesAtAnyStepLeavesTheOldOrTheNewAndNoReaderWrites(String scheme, Shape shape) {
    for (int earlier = 0; earlier < 3; earlier++) {
      Set<String> seen = new HashSet<>();
      for (int steps = 0, left = -1; left < 0; steps++) {
        String path = scheme + ":" + folder.resolve(earlier + "-" + steps).resolve("out");
        IntStream.range(0, earlier).forEach(k -> write(shape, path, "old" + k));
        FaultyFiles.STEPS.set(steps);
        Throwable died = catchThrowable(() -> write(shape, path, "new"));
        left = FaultyFiles.STEPS.getAndSet(0);
        assertThat(died == null ? left >= 0 : died instanceof FaultyFiles.Killed)
            .as(String.valueOf(died))
            .isTrue();
        seen.add(read(shape, path));

        mend();
        write(shape, path, "next");
        assertThat(read(shape, path)).isEqualTo("next");
      }
      assertThat(seen).containsOnly(earlier == 0 ? "none" : "old" + (earlier - 1), "new");
    }
  }

  @ParameterizedTest
  @CsvSource({"file,TABLE", "file,MODEL", "objects,FILE", "objects,TABLE", "objects,MODEL"})
  void replacementsDoNotPileUp(String scheme, Shape shape) throws IOException {
    Set<Integer> counts = new HashSet<>();
    for (int k = 0; k < 6; k++) {
      write(shape, scheme + ":" + folder.resolve("out"), "word" + k);
      if (k > 1) {
        counts.add(filesIn(folder).size());
      }
    }
    assertThat(counts).hasSize(1);
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @Test
  void partsThatAreReadLateOutliveOneReplacement() {
    String path = "file:" + folder.resolve("out");
    write(Shape.MODEL, path, "0");
    for (int k = 1; k < 4; k++) {
      StoredFolder opened = MODEL.open(new Path(path), HADOOP);
      write(Shape.MODEL, path, "" + k);
      assertThat(Locations.readText(new Path(opened.contents(), "tiles/0"), HADOOP))
          .isEqualTo("" + (k - 1));
    }
  }

  @Test
  void aModelThatIsReplacedWhileItIsPolledIsAlwaysWhole() throws Exception {
    Replacements.run(folder.resolve("model").toString(), 20, 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "objects"})
  void aSecondAttemptOfATaskNeverHarmsTheFirstOnesFile(String scheme) {
    Path file = new Path(scheme + ":" + folder.resolve("tile.parquet"));
    NamedArrays arrays = new NamedArrays();
    arrays.put("entries", new double[] {1, 2});
    ArrayFile.writeFromTask(arrays, file, HADOOP);
    for (int steps = 0; steps < 12; steps++) {
      FaultyFiles.STEPS.set(steps);
      Throwable died = catchThrowable(() -> ArrayFile.writeFromTask(arrays, file, HADOOP));
      assertThat(died == null || (steps < 11 && died instanceof FaultyFiles.Killed))
          .as(String.valueOf(died))
          .isTrue();
      assertThat(ArrayFile.read(file, HADOOP).get("entries")).containsExactly(1, 2);
    }
  }

  @Test
  void aFullDiskIsOneMessage() throws ReflectiveOperationException {
    String path = "file:" + folder.resolve("out");
    write(Shape.MODEL, path, "old");
    // This is what Hadoop's local streams throw.
    Constructor<FSError> error = FSError.class.getDeclaredConstructor(Throwable.class);
    error.setAccessible(true);
    IOException cause = new IOException("No space left on device");
    FSError full = error.newInstance(cause);
    FaultyFiles.failure =
        () -> {
          FaultyFiles.STEPS.set(Integer.MAX_VALUE);
          return full;
        };
    for (int steps : new int[] {0, 7, 9}) {
      FaultyFiles.STEPS.set(steps);
      assertThatThrownBy(() -> write(Shape.MODEL, path, "new"))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("No space left");
      assertThat(read(Shape.MODEL, path)).isEqualTo("old");
    }
    assertThat(Failures.badInput(new RuntimeException("Task failed", full)))
        .get()
        .asString()
        .contains("A disk is full");
  }

  @Test
  void leftoversOfDeadRunsGoAndThoseOfLiveOnesStay() throws Exception {
    FileSystem files = Locations.fileSystem(new Path(folder.toUri()), HADOOP);
    Process dead = new ProcessBuilder("true").start();
    dead.waitFor();
    try (Scratch live = Scratch.in(files, new Path(folder.toUri()))) {
      String own = live.folder().getName();
      String elsewhere = ".whittle-ab-1-" + UUID.randomUUID();
      String stale = ".whittle-" + UUID.randomUUID();
      List<String> kept = List.of(own, elsewhere, ".whittle-notes", "out");
      for (String name :
          List.of(
              own.replace("-" + ProcessHandle.current().pid() + "-", "-" + dead.pid() + "-"),
              elsewhere,
              stale,
              ".whittle-notes")) {
        java.nio.file.Path file =
            Files.writeString(Files.createDirectory(folder.resolve(name)).resolve("part"), "");
        if (name.equals(stale) || name.endsWith("notes")) {
          Files.setLastModifiedTime(file, FileTime.fromMillis(0));
        }
        if (!name.contains("-" + dead.pid() + "-")) {
          Files.setLastModifiedTime(file.getParent(), FileTime.fromMillis(0));
        }
      }
      write(Shape.FILE, folder.resolve("out").toString(), "word");
      assumeTrue(
          Files.exists(java.nio.file.Path.of("/proc/self/ns/pid")),
          "only Linux tells which processes are this machine's");
      assertThat(folder.toFile().list()).containsExactlyInAnyOrderElementsOf(kept);
    }
  }

  @Test
  void workThatWasRemovedIsNeverCommitted() {
    Output output = Output.claim(folder.resolve("out").toString(), false, List.of(), HADOOP);
    assertThatThrownBy(
            () ->
                output.write(
                    staged -> {
                      put(new Path(staged, "first"), "");
                      Locations.fileSystem(staged, HADOOP).delete(staged.getParent(), true);
                      put(new Path(staged, "second"), "");
                    }))
        .hasMessageContaining("was removed");
    assertThat(folder).isEmptyDirectory();
  }
}
