package dev.whittle.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A parser, and the inputs from which a fuzzer starts on it. */
public interface Target {
  /** Whole inputs, as the parser's own tests make them. */
  List<byte[]> seeds() throws IOException;

  /** Reads an input, with an empty folder for its files. It may throw only a refusal. */
  void read(byte[] input, Path folder) throws IOException;
}
