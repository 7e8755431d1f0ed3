/** Turns names and JSON into spaces and domains. This is the only package that lists them. */
@NullMarked
package dev.whittle.registry;

import org.jspecify.annotations.NullMarked;
