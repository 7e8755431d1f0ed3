/**
 * A fitted model as the jobs see it: its domain, its settings, its solver, and its stored form. The
 * MLlib stages and the commands are both thin layers over this package.
 */
@NullMarked
package dev.whittle.model;

import org.jspecify.annotations.NullMarked;
