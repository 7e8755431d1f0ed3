package dev.whittle.model;

import dev.whittle.Progress;
import dev.whittle.space.Truncation;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A domain whose eigenpairs have to be computed, and so are worth storing. */
public interface FiniteDomain extends Domain {
  /** Computes eigenpairs, and writes them and the domain into a folder. */
  void writeSpectrum(Truncation truncation, Path folder, Configuration hadoop, Progress progress)
      throws IOException;
}
