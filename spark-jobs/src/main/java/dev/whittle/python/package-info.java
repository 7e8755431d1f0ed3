/** The Java end of the Python package, which reaches it through Py4J. */
@NullMarked
package dev.whittle.python;

import org.jspecify.annotations.NullMarked;
