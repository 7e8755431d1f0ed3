/**
 * What full resolution on a space with an embedding starts from: rows averaged in cells, their
 * untruncated kernel, and the learning of its parameters by Vecchia's likelihood.
 */
@NullMarked
package dev.whittle.inference.local;

import org.jspecify.annotations.NullMarked;
