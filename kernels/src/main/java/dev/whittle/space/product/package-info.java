/** Products of spaces, tori among them, and products of their kernels. */
@NullMarked
package dev.whittle.space.product;

import org.jspecify.annotations.NullMarked;
