/** Moves values between partitions by address. */
@NullMarked
package dev.whittle.distributed.shuffle;

import org.jspecify.annotations.NullMarked;
