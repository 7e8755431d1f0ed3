package dev.whittle.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs a few tiny commands in the working folder, so that Java loads the classes which most
 * commands need. {@code bin/warm-up} then saves those.
 */
public final class WarmUp {
  private static final List<String> COMMANDS =
      List.of(
          "fit --input rows.csv --degree 1 --output spectral",
          "fit --input rows.csv --time time --output full",
          "predict --model full --input rows.csv --output few.csv",
          "predict --model spectral --grid 90 --output grid.parquet",
          "predict --model spectral --input grid.parquet --output grid.csv");

  private WarmUp() {}

  /** Ends with the status of the first command that fails. */
  public static void main(String[] arguments) throws IOException {
    Files.writeString(Path.of("rows.csv"), "lon,lat,time,value\n0,0,0,1\n90,30,1,2\n-60,-45,2,4\n");
    PrintWriter messages = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    for (String command : COMMANDS) {
      int status = Main.run(messages, messages, command.split(" ", -1));
      if (status != 0) {
        System.exit(status);
      }
    }
  }
}
