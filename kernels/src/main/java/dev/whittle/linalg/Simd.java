package dev.whittle.linalg;

import jdk.incubator.vector.DoubleVector;

/** Whether loops on the Vector API can run, and are worth it. */
public final class Simd {
  private Simd() {}

  /**
   * They need Java to run with {@code --add-modules jdk.incubator.vector}, and vectors of four or
   * eight doubles. Narrower ones gain little, and may lack the fused multiply-add.
   */
  public static boolean isAvailable() {
    return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
        && (Hardware.LANES == 4 || Hardware.LANES == 8);
  }

  /** A class of its own, which is loaded only if the module is there. */
  private static final class Hardware {
    static final int LANES = DoubleVector.SPECIES_PREFERRED.length();
  }
}
