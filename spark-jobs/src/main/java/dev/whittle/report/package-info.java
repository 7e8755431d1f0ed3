/** Maps and reports for people to look at. */
@NullMarked
package dev.whittle.report;

import org.jspecify.annotations.NullMarked;
