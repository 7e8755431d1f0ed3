package dev.whittle.io.netcdf.format;

import io.jhdf.GroupImpl;
import io.jhdf.HdfFile;
import io.jhdf.storage.HdfBackingStorage;
import io.jhdf.storage.HdfFileChannel;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;

/**
 * jhdf's view of a file, with each read checked first. Its own allocates whatever length a header
 * declares.
 */
final class Hdf5Storage extends HdfFileChannel {
  private final FileBytes file;

  Hdf5Storage(FileBytes file, HdfFile hdf) {
    super(hdf.getHdfBackingStorage().getFileChannel(), hdf.getHdfBackingStorage().getSuperblock());
    this.file = file;
  }

  /** The root group, reading through this. jhdf has no public way to give a group its storage. */
  GroupImpl root(HdfFile hdf) {
    try {
      Method create =
          GroupImpl.class.getDeclaredMethod(
              "createRootGroup", HdfBackingStorage.class, long.class, HdfFile.class);
      create.setAccessible(true);
      return (GroupImpl) create.invoke(null, this, hdf.getAddress(), hdf);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This is not the jhdf that Whittle was built with", e);
    }
  }

  @Override
  public ByteBuffer readBufferFromAddress(long address, int length) {
    file.requireWithin(0, length, "a part of its structure");
    return super.readBufferFromAddress(address, length);
  }

  @Override
  public ByteBuffer mapNoOffset(long address, long length) {
    file.requireWithin(address, (double) length, "a block");
    return super.mapNoOffset(address, length);
  }
}
