package dev.whittle.io.netcdf.format;

import dev.whittle.BadInputException;
import dev.whittle.io.Locations;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** An open NetCDF file of any format. Not thread-safe. */
public final class NetcdfFile implements AutoCloseable {
  private static final String HDF5_SIGNATURE = "\211HDF\r\n\032\n";

  private final FileBytes bytes;
  private final Header header;

  private NetcdfFile(FileBytes bytes, Header header) {
    this.bytes = bytes;
    this.header = header;
  }

  /** Reads and checks the header of a file of {@code size} bytes. */
  public static NetcdfFile open(Path path, long size, Configuration conf) {
    String name = Locations.show(path);
    FileBytes bytes;
    try {
      bytes = new FileBytes(name, Locations.fileSystem(path, conf).open(path), size);
    } catch (FileNotFoundException e) {
      throw new BadInputException(
              "%s cannot be opened. Check that it exists and that you may read it.", name)
          .because(e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot open " + name, e);
    }
    try {
      return new NetcdfFile(bytes, readHeader(bytes));
    } catch (RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  private static Header readHeader(FileBytes bytes) {
    String magic = signature(bytes, 0);
    if (magic.startsWith("CDF")) {
      return new ClassicReader(bytes).header();
    }
    // HDF5 may follow a block of the user's, of 512 bytes times a power of two.
    for (long at = 0; at < bytes.size(); at = Math.max(512, 2 * at)) {
      if (signature(bytes, at).equals(HDF5_SIGNATURE)) {
        return Hdf5Reader.header(bytes);
      }
    }
    throw new BadInputException("%s is not a NetCDF file: %s.", bytes.name(), diagnose(magic));
  }

  private static String diagnose(String magic) {
    if (magic.isEmpty()) {
      return "it is empty. Download or copy it again";
    } else if (Stream.of("\037\213", "BZh", "PK").anyMatch(magic::startsWith)) {
      return "it is a compressed archive. Unpack it first";
    } else if (magic.startsWith("GRIB") || magic.startsWith("\016\003\023\001")) {
      return "it is GRIB or HDF4. Convert it to NetCDF first";
    } else if (magic.strip().startsWith("<")) {
      return "it is a web page, perhaps a login or an error. Download it again";
    }
    return "it starts with neither the NetCDF-3 nor the HDF5 signature. Check the path, or download"
        + " it again";
  }

  private static String signature(FileBytes bytes, long at) {
    byte[] first = bytes.read(at, Math.min(8, bytes.size() - at), "the signature");
    return new String(first, StandardCharsets.ISO_8859_1);
  }

  /** The file's name, for messages. */
  public String name() {
    return bytes.name();
  }

  /** The file's length in bytes. */
  public long size() {
    return bytes.size();
  }

  /** The variables of atomic type, in all groups. */
  public List<Variable> variables() {
    return header.variables();
  }

  /** A text attribute of the file itself; empty if there is none. */
  public String text(String attribute) {
    return header.attributes().get().getOrDefault(attribute, Attribute.of("")).text();
  }

  @Override
  public void close() {
    bytes.close();
  }
}
