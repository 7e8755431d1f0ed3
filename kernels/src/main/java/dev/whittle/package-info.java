/** What every layer shares: how bad input is refused, and how long work reports on itself. */
@NullMarked
package dev.whittle;

import org.jspecify.annotations.NullMarked;
