package dev.whittle.io.netcdf.format;

import dev.whittle.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.Locale;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataInputStream;

/** Random access to a file of any Hadoop file system. Small reads share a cached block. */
final class FileBytes implements SeekableByteChannel {
  private static final int BLOCK = 1 << 15;

  private final String name;
  private final FSDataInputStream in;
  private final long size;
  private final byte[] block = new byte[BLOCK];
  private long blockStart = Long.MIN_VALUE;
  private long position;
  private boolean open = true;

  FileBytes(String name, FSDataInputStream in, long size) {
    this.name = name;
    this.in = in;
    this.size = size;
  }

  String name() {
    return name;
  }

  BadInputException damaged(String reason) {
    return new BadInputException(
        "%s is truncated or corrupt: %s. Download or copy it again.", name, reason);
  }

  void requireWithin(long start, double length, String what) {
    if (start < 0 || length < 0 || start + length > size) {
      throw damaged(
          String.format(
              Locale.ROOT,
              "%s ends at byte %,.0f, but the file has %,d",
              what,
              start + length,
              size));
    }
  }

  /** Refuses an array that is too large for Java, or that would crowd the heap. */
  void requireMemory(double bytes, String variable) {
    long limit = Math.min(Integer.MAX_VALUE - 64, Runtime.getRuntime().maxMemory() / 4);
    if (bytes > limit) {
      throw new BadInputException(
          "%s: variable %s needs %,.0f MB in one piece, and the limit is %,d MB (a quarter of the"
              + " heap, at most 2 GB). If the file is sound, raise --driver-memory or the"
              + " executors' memory, or give it smaller chunks with nccopy -c.",
          name, variable, bytes / (1 << 20), limit >> 20);
    }
  }

  byte[] read(long start, long length, String what) {
    requireWithin(start, (double) length, what);
    requireMemory((double) length, what);
    byte[] bytes = new byte[(int) length];
    read(start, bytes, 0, bytes.length);
    return bytes;
  }

  void read(long start, byte[] into, int offset, int length) {
    requireWithin(start, length, "a block");
    try {
      if (length > BLOCK / 2) {
        in.seek(start);
        in.readFully(into, offset, length);
        return;
      }
      if (start < blockStart || start + length > blockStart + BLOCK) {
        in.seek(start);
        in.readFully(block, 0, (int) Math.min(BLOCK, size - start));
        blockStart = start;
      }
      System.arraycopy(block, (int) (start - blockStart), into, offset, length);
    } catch (EOFException | ChecksumException e) {
      throw damaged("it has changed since it was listed or written").because(e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + name, e);
    }
  }

  @Override
  public int read(ByteBuffer into) {
    if (position >= size) {
      return -1;
    }
    byte[] bytes = read(position, Math.min(into.remaining(), size - position), "the header");
    into.put(bytes);
    position += bytes.length;
    return bytes.length;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public FileBytes position(long newPosition) {
    position = newPosition;
    return this;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public FileBytes truncate(long newSize) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() {
    open = false;
    try {
      in.close();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot close " + name, e);
    }
  }
}
