/** Projections, colours, layers and charts. Nothing here knows a model. */
@NullMarked
package dev.whittle.draw;

import org.jspecify.annotations.NullMarked;
