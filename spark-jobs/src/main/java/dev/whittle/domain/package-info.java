/** A space as tables see it, and the abilities that jobs may ask of it. */
@NullMarked
package dev.whittle.domain;

import org.jspecify.annotations.NullMarked;
