package dev.whittle.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.io.File;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.jspecify.annotations.Nullable;

/**
 * Binds netlib to the bundled OpenBLAS, once for each JVM.
 *
 * <p>Where that library cannot be loaded, netlib tries the system's and then its own Java code,
 * which is about twenty times slower. Setting {@code dev.ludovic.netlib.blas.nativeLibPath} picks
 * another library, and {@code -Dwhittle.blas=system} skips the bundled one.
 */
public final class Netlib {
  private static final String BLAS_PATH = "dev.ludovic.netlib.blas.nativeLibPath";
  private static final String LAPACK_PATH = "dev.ludovic.netlib.lapack.nativeLibPath";

  /** Held so that its level lasts. {@link #description} says what netlib would log. */
  private static final Logger NETLIB_LOG = Logger.getLogger("dev.ludovic.netlib");

  private static final @Nullable String WHY_NOT_BUNDLED = offerBundledLibrary();

  static final BLAS BLAS_ROUTINES = BLAS.getInstance();
  static final LAPACK LAPACK_ROUTINES = LAPACK.getInstance();

  private static int callersOnAllCores;

  private Netlib() {}

  /** Whether both BLAS and LAPACK run in native code. */
  public static boolean isNative() {
    return BLAS_ROUTINES.getClass().getSimpleName().startsWith("JNI")
        && LAPACK_ROUTINES.getClass().getSimpleName().startsWith("JNI");
  }

  /** The library in use and, if it is not the bundled one, why. */
  public static String description() {
    if (WHY_NOT_BUNDLED != null) {
      return (isNative() ? "the system's native BLAS" : "Java BLAS") + " (" + WHY_NOT_BUNDLED + ")";
    }
    return isNative()
        ? "bundled OpenBLAS"
        : "Java BLAS (this Spark's netlib has no native code for this system, or was started before"
            + " Whittle could point it at OpenBLAS)";
  }

  /**
   * Runs work with BLAS on every core. At other times it has one thread, because tasks already fill
   * the cores. The setting belongs to the whole process.
   */
  public static <T> T onAllCores(Supplier<T> work) {
    countCaller(1);
    try {
      return work.get();
    } finally {
      countCaller(-1);
    }
  }

  private static synchronized void countCaller(int change) {
    boolean before = callersOnAllCores > 0;
    callersOnAllCores += change;
    // The call searches for libraries, which takes milliseconds.
    if (WHY_NOT_BUNDLED == null && before != (callersOnAllCores > 0)) {
      openblas_nolapack.blas_set_num_threads(
          before ? 1 : Runtime.getRuntime().availableProcessors());
    }
  }

  private static @Nullable String offerBundledLibrary() {
    NETLIB_LOG.setLevel(Level.SEVERE);
    if (System.getProperty(BLAS_PATH) != null) {
      return BLAS_PATH + " is set";
    }
    if ("system".equals(System.getProperty("whittle.blas"))) {
      return "whittle.blas is set to system";
    }
    try {
      File bindings = new File(Loader.load(openblas_nolapack.class));
      // Despite its name, the file for Linux holds all of LAPACK.
      String library =
          new File(
                  bindings.getParent(),
                  bindings.getName().endsWith(".dylib")
                      ? "libopenblas.0.dylib"
                      : "libopenblas_nolapack.so.0")
              .getPath();
      openblas_nolapack.blas_set_num_threads(1);
      System.setProperty(BLAS_PATH, library);
      System.setProperty(LAPACK_PATH, library);
      return null;
    } catch (LinkageError | RuntimeException e) {
      return "the bundled OpenBLAS needs macOS, or Linux with glibc 2.34, and did not load: " + e;
    }
  }
}
