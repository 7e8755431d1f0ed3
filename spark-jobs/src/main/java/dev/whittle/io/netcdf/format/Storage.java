package dev.whittle.io.netcdf.format;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Where a variable's bytes lie. */
@FunctionalInterface
interface Storage {
  /** Fills an array with the stored form of the cells of a box that is not empty. */
  void read(Box box, byte[] into);

  /** Takes a text of fixed width: UTF-8 or else Latin-1, up to the first NUL, without padding. */
  static String text(ByteBuffer raw, int width) {
    byte[] bytes = new byte[width];
    raw.get(bytes);
    int length = 0;
    while (length < width && bytes[length] != 0) {
      length++;
    }
    String text = new String(bytes, 0, length, StandardCharsets.UTF_8);
    boolean malformed = text.indexOf(0xFFFD) >= 0;
    return (malformed ? new String(bytes, 0, length, StandardCharsets.ISO_8859_1) : text).strip();
  }

  /** Cells at fixed distances in the file: {@code strides} bytes apart, from {@code begin}. */
  static Storage strided(FileBytes file, long begin, long[] strides, int size) {
    Box origin = Box.whole(new long[strides.length]);
    return (box, into) -> {
      int inner = box.rank();
      int run = size;
      while (inner > 0 && strides[inner - 1] == run) {
        run *= (int) box.count()[--inner];
      }
      Box runs = box.runs(inner);
      for (int i = 0; i < into.length / run; i++) {
        file.read(begin + origin.offset(runs.cell(i), strides), into, i * run, run);
      }
    };
  }

  /** Copies the cells of {@code part} between arrays that hold the boxes around it. */
  static void copy(Box part, int size, Box source, byte[] from, Box target, byte[] to) {
    int last = Math.max(0, part.rank() - 1);
    int run = size * (part.rank() == 0 ? 1 : (int) part.count()[last]);
    long[] fromStrides = source.strides(size);
    long[] toStrides = target.strides(size);
    Box runs = part.runs(last);
    long count = run == 0 ? 0 : runs.cells();
    for (long i = 0; i < count; i++) {
      long[] cell = runs.cell(i);
      int at = (int) source.offset(cell, fromStrides);
      System.arraycopy(from, at, to, (int) target.offset(cell, toStrides), run);
    }
  }

  /** Cells that nobody wrote: each is {@code fill}. */
  static Storage constant(byte[] fill) {
    return (box, into) -> {
      System.arraycopy(fill, 0, into, 0, fill.length);
      for (int done = fill.length; done < into.length; done *= 2) {
        System.arraycopy(into, 0, into, done, Math.min(done, into.length - done));
      }
    };
  }
}
