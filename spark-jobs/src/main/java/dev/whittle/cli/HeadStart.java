package dev.whittle.cli;

import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;

/**
 * Starts two libraries on another thread while Spark starts. The first query would otherwise wait a
 * second for them. Spark's own classes are left alone: their initialisers depend on each other, so
 * two threads could deadlock in them.
 */
final class HeadStart {
  private HeadStart() {}

  static void give() {
    Thread thread = new Thread(HeadStart::startLibraries, "whittle-head-start");
    thread.setDaemon(true);
    thread.start();
  }

  private static void startLibraries() {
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
