/** Shows how far work has come: as a bar in a terminal, or as plain lines in a log. */
@NullMarked
package dev.whittle.progress;

import org.jspecify.annotations.NullMarked;
