/** Domains that come from a file: graphs, flows and meshes. */
@NullMarked
package dev.whittle.domain.finite;

import org.jspecify.annotations.NullMarked;
