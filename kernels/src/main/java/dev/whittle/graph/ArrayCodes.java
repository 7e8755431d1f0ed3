package dev.whittle.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Whole numbers and text as the doubles that stored arrays hold. */
public final class ArrayCodes {
  private ArrayCodes() {}

  public static double[] doubles(int[] values) {
    return Arrays.stream(values).asDoubleStream().toArray();
  }

  public static int[] ints(double[] values) {
    return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
  }

  /** A double holds only 53 bits, so each id is its high 32 bits and then its low ones. */
  public static double[] halves(long[] ids) {
    double[] halves = new double[2 * ids.length];
    Arrays.setAll(
        halves, at -> (double) (at % 2 == 0 ? ids[at / 2] >> 32 : ids[at / 2] & 0xFFFFFFFFL));
    return halves;
  }

  public static long[] longs(double[] halves) {
    long[] ids = new long[halves.length / 2];
    Arrays.setAll(ids, i -> ((long) halves[2 * i] << 32) | (long) halves[2 * i + 1]);
    return ids;
  }

  /** Each name is its UTF-16 code units and then −1. */
  public static double[] codes(String[] names) {
    return Arrays.stream(names)
        .flatMapToInt(name -> IntStream.concat(name.chars(), IntStream.of(-1)))
        .asDoubleStream()
        .toArray();
  }

  public static String[] names(double[] codes) {
    List<String> names = new ArrayList<>();
    StringBuilder name = new StringBuilder();
    for (double code : codes) {
      if (code < 0) {
        names.add(name.toString());
        name.setLength(0);
      } else {
        name.append((char) code);
      }
    }
    return names.toArray(String[]::new);
  }
}
