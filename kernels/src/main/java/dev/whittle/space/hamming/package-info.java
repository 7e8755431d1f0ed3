/** Hypercubes and Hamming graphs, and the spaces whose points are graphs. */
@NullMarked
package dev.whittle.space.hamming;

import org.jspecify.annotations.NullMarked;
