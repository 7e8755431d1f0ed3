/** Matérn and heat kernels as weights on a spectrum, and the matrices that they give. */
@NullMarked
package dev.whittle.kernel;

import org.jspecify.annotations.NullMarked;
