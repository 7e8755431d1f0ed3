/** What a pass sees of its rows on the way, and which of their values look wrong. */
@NullMarked
package dev.whittle.distributed.profile;

import org.jspecify.annotations.NullMarked;
