/**
 * The two-dimensional sphere in longitude and latitude. Its sketch and its evaluator are
 * non-uniform Fourier transforms, so their cost for each point does not depend on the degree.
 */
@NullMarked
package dev.whittle.space.sphere;

import org.jspecify.annotations.NullMarked;
