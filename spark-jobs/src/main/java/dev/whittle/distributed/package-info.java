/**
 * Work that is spread over Spark: reading rows as primitive blocks, folding them into sketches, and
 * mapping a posterior over targets.
 */
@NullMarked
package dev.whittle.distributed;

import org.jspecify.annotations.NullMarked;
