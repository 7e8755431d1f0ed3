/**
 * The untruncated model on any space with an embedding: rows are averaged in cells, and each target
 * is kriged from cells at every distance from it. The parameters maximise Vecchia's likelihood.
 */
@NullMarked
package dev.whittle.inference.local;

import org.jspecify.annotations.NullMarked;
