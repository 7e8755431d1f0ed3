/**
 * Dense linear algebra over netlib, and the only package that touches native code. Matrices are
 * column-major and mutable, so that large ones are never copied.
 */
@NullMarked
package dev.whittle.linalg;

import org.jspecify.annotations.NullMarked;
