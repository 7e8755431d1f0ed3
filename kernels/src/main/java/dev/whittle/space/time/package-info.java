/** Any space times an interval of time. A point's last coordinate is its time. */
@NullMarked
package dev.whittle.space.time;

import org.jspecify.annotations.NullMarked;
