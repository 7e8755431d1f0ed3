package dev.whittle.io.netcdf.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a variable's cells are stored.
 *
 * @param size the bytes of one cell
 * @param grain the shape of the blocks that must be read whole; zeros if there are none
 * @param prefilled whether the writer let the library fill cells before it wrote them
 * @param strings decodes strings that lie outside the cells; null if the cells hold the text
 */
record Encoding(
    ValueType type,
    int size,
    ByteOrder order,
    long[] grain,
    boolean prefilled,
    @Nullable Function<ByteBuffer, String[]> strings) {}
