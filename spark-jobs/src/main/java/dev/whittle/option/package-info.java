/**
 * The way in which an option is declared, once, for every front end: the command line, job files,
 * MLlib and {@code model.json}.
 */
@NullMarked
package dev.whittle.option;

import org.jspecify.annotations.NullMarked;
