package dev.whittle.cli;

import dev.whittle.linalg.Netlib;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;

/**
 * Starts libraries on other threads while Spark starts. Spark's own classes are left alone: their
 * initialisers depend on each other, so two threads could deadlock in them.
 */
final class HeadStart {
  private HeadStart() {}

  /** OpenBLAS, for which the first product would wait a fifth of a second. */
  static void forAlgebra() {
    give(Netlib::isNative);
  }

  /** Two libraries for which the first query would wait a second. */
  static void forQueries() {
    give(HeadStart::startCompilers);
  }

  private static void give(Runnable start) {
    Thread thread = new Thread(start, "whittle-head-start");
    thread.setDaemon(true);
    thread.start();
  }

  private static void startCompilers() {
    // Spark names the methods of its generated code through Scala's reflection.
    scala.reflect.runtime.package$.MODULE$.universe();
    try {
      new ClassBodyEvaluator()
          .cook("int f(Object o) { return o == null ? 0 : String.valueOf(o).length(); }");
    } catch (CompileException e) {
      throw new IllegalStateException("Spark's Java compiler does not work.", e);
    }
  }
}
