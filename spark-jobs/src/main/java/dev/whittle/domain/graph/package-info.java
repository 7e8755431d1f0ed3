/**
 * Domains on graphs: their nodes, segments, directed segments and flows, and how tables locate rows
 * there.
 */
@NullMarked
package dev.whittle.domain.graph;

import org.jspecify.annotations.NullMarked;
