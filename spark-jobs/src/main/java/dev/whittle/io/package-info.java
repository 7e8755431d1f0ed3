/** Files in, files out, and the model format. */
@NullMarked
package dev.whittle.io;

import org.jspecify.annotations.NullMarked;
