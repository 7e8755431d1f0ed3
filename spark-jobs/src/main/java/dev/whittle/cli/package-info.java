/** The command line: one thin class for each command. */
@NullMarked
package dev.whittle.cli;

import org.jspecify.annotations.NullMarked;
