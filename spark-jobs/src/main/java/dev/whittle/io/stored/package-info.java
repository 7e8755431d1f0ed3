/**
 * What Whittle writes: results that appear whole or not at all, and the folders of models and
 * spectra.
 */
@NullMarked
package dev.whittle.io.stored;

import org.jspecify.annotations.NullMarked;
