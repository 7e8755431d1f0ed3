package dev.whittle.io.csv;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * A zip file on any Hadoop file system. It is read by its directory, so one that was cut short is
 * refused.
 */
final class ZipArchive {
  private ZipArchive() {}

  /** The names of the files in it. */
  static List<String> members(FSDataInputStream file, long size) throws IOException {
    try (file;
        ZipFile zip = open(file, size)) {
      return Collections.list(zip.getEntries()).stream()
          .filter(entry -> !entry.isDirectory())
          .map(ZipArchiveEntry::getName)
          .toList();
    }
  }

  /** One member, whose checksum is verified at its end. Closing it closes the file. */
  static InputStream member(FSDataInputStream file, long size, String name) throws IOException {
    try {
      ZipFile zip = open(file, size);
      ZipArchiveEntry entry = zip.getEntry(name);
      if (entry == null || !zip.canReadEntryData(entry)) {
        throw new IOException(name + " is encrypted, or packed in an unusual way");
      }
      CRC32 checksum = new CRC32();
      return new ProxyInputStream(new CheckedInputStream(zip.getInputStream(entry), checksum)) {
        @Override
        protected void afterRead(int count) throws IOException {
          if (count < 0 && checksum.getValue() != entry.getCrc()) {
            throw new ZipException("wrong checksum");
          }
        }

        @Override
        public void close() throws IOException {
          zip.close();
        }
      };
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  @SuppressWarnings("deprecation") // The builder is newer than some clusters' Commons Compress.
  private static ZipFile open(FSDataInputStream file, long size) throws IOException {
    try {
      return new ZipFile(new Channel(file, size));
    } catch (IOException | RuntimeException e) {
      throw (ZipException) new ZipException("no directory").initCause(e);
    }
  }

  private record Channel(FSDataInputStream file, long size) implements SeekableByteChannel {
    @Override
    public int read(ByteBuffer into) throws IOException {
      byte[] bytes = file.readNBytes(into.remaining());
      into.put(bytes);
      return bytes.length == 0 && into.hasRemaining() ? -1 : bytes.length;
    }

    @Override
    public long position() throws IOException {
      return file.getPos();
    }

    @Override
    public SeekableByteChannel position(long position) throws IOException {
      file.seek(position);
      return this;
    }

    @Override
    public int write(ByteBuffer from) {
      throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long length) {
      throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
