/** Matérn fields in space, in the form that a product with a kernel in time needs. */
@NullMarked
package dev.whittle.inference.site;

import org.jspecify.annotations.NullMarked;
