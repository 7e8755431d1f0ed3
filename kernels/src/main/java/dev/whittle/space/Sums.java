package dev.whittle.space;

import java.io.Serializable;

/**
 * What an {@link Accumulator} has gathered. The layout of each array is its sketcher's own, but all
 * are sums over rows: adding two entry by entry merges them.
 *
 * @param quadratic determines ΦᵀWΦ
 * @param linear determines ΦᵀWz, for each channel z
 */
public record Sums(double[] quadratic, double[][] linear) implements Serializable {}
