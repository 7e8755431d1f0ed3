package dev.whittle.solver;

/**
 * What an update keeps of a model's earlier rows.
 *
 * @param share of their weight
 * @param wholeHistory whether a model with time keeps all its cells, and so grows
 */
public record Retention(double share, boolean wholeHistory) {}
