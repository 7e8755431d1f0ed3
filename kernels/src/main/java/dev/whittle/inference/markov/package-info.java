/**
 * The untruncated Matérn field on a graph or a mesh, through its sparse precision. A {@link
 * dev.whittle.inference.markov.MarkovField} gives priors, and a prior and the sums of the
 * observations give a posterior with its marginal likelihood.
 */
@NullMarked
package dev.whittle.inference.markov;

import org.jspecify.annotations.NullMarked;
