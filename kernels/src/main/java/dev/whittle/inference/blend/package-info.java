/**
 * What a blend of platforms needs before its field is solved: which rows to set aside, how large
 * and how correlated the errors of each platform are, and how far to trust a first guess.
 */
@NullMarked
package dev.whittle.inference.blend;

import org.jspecify.annotations.NullMarked;
