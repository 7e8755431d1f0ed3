/** The inputs of a job: each read as its specification says, and several joined into one table. */
@NullMarked
package dev.whittle.job.source;

import org.jspecify.annotations.NullMarked;
