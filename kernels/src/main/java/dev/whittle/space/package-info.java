/**
 * The contracts that every space meets: a spectrum, a basis, and sketches that fold observations
 * into normal equations. The general implementations live here; a space's sub-package may offer
 * faster ones.
 */
@NullMarked
package dev.whittle.space;

import org.jspecify.annotations.NullMarked;
