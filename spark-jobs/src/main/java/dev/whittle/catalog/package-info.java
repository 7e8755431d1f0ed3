/**
 * The declarations of the options that commands and MLlib stages share, one class for each topic.
 */
@NullMarked
package dev.whittle.catalog;

import org.jspecify.annotations.NullMarked;
