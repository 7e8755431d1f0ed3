package dev.whittle.io.mesh;

import dev.whittle.fuzz.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Meshes for a fuzzer. An input's length chooses the file's name. */
public final class MeshTarget implements Target {
  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (int format = 0; format < MeshFilesTest.NAMES.length; format++) {
      seeds.add(MeshFilesTest.encode(MeshFilesTest.strip(new Random(format)), format));
    }
    return seeds;
  }

  @Override
  public void read(byte[] input, Path folder) throws IOException {
    MeshFilesTest.read(input, MeshFilesTest.NAMES[input.length % MeshFilesTest.NAMES.length]);
  }
}
