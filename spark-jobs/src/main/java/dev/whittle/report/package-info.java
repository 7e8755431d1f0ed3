/** One HTML page about a model. */
@NullMarked
package dev.whittle.report;

import org.jspecify.annotations.NullMarked;
